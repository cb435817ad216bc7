package io.duedisk.tools.bench;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Decision;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.Rules;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Profiles;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.Simulator;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.tools.support.ReferenceWorkload;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The speed of the simulator, and lookahead's results and decision times on the eight workloads of docs/policies.md. */
final class VirtualTime {
    private static final int SEEDS = 20;

    private VirtualTime() {}

    static void simulator(Report report) throws IOException {
        report.atLeast(
                "millions of requests a second on one thread, start-up included",
                millionsASecond("--policy fd-scan --read-rate 36", 20_000_000),
                2);
        for (String policy : List.of("none", "mq-deadline")) {
            String drive = "--disk nearline-8tb --policy " + policy + " --job ";
            report.atLeast(
                    "  " + policy + " at depth 32", millionsASecond(drive + closedLoop("randread"), 20_000_000), 1);
            report.atLeast(
                    "  " + policy + " with a full write cache",
                    millionsASecond(drive + closedLoop("randwrite"), 3_000_000),
                    0.2);
        }
        long start = System.nanoTime();
        Packaged.run("paper --out target/paper");
        report.atMost("seconds for duedisk paper", (System.nanoTime() - start) / 1e9, 30);
    }

    private static Path closedLoop(String pattern) throws IOException {
        String job = "[a]\nioengine=libaio\ndirect=1\nnorandommap\niodepth=32\nrw=" + pattern + "\n";
        return Files.writeString(Path.of("target", pattern + ".fio"), job);
    }

    private static double millionsASecond(String options, int requests) throws IOException {
        long start = System.nanoTime();
        JsonNode run = Packaged.run("simulate --json --seeds 1 --threads 1 --requests " + requests + " " + options)
                .json()
                .get(0);
        return (run.path("reads").asLong() + run.path("writes").asLong()) * 1e3 / (System.nanoTime() - start);
    }

    static void lookahead(Report report) {
        double logSum = 0;
        double logSumAtDefaults = 0;
        double worstMicros = 0;
        for (ReferenceWorkload reference : ReferenceWorkload.EIGHT) {
            List<Scenario> scenarios = Stream.of("lookahead", "fd-scan", "mq-deadline")
                    .map(policy -> new Scenario(
                            Settings.DEFAULT.with(Map.of(
                                    "policy",
                                    policy,
                                    "max-wait",
                                    "off",
                                    "buffer-size",
                                    "" + reference.bufferSize(),
                                    "expected-write-rate",
                                    "" + reference.writeRate())),
                            reference.workload(),
                            false))
                    .toList();
            List<Result> results = new Sweep(1, SEEDS).run(scenarios);
            String figures = results.stream()
                    .map(result -> "%s %.1f%% %.0f ms"
                            .formatted(
                                    result.settings().policy().label(),
                                    result.mean(Measure.MISSED),
                                    result.mean(Measure.TARDINESS)))
                    .collect(joining(", "));
            double ratio = results.get(0).mean(Measure.MISSED) / results.get(1).mean(Measure.MISSED);
            report.atMost(reference + ": " + figures, ratio, 0.73);
            logSum += Math.log(ratio);
            worstMicros = Math.max(worstMicros, decisionMicrosAtP99(scenarios.get(0), 0));
            logSumAtDefaults += Math.log(ratioAtDefaults(reference));
        }
        report.atMost(
                "lookahead's misses / FD-SCAN's, geometric mean",
                Math.exp(logSum / ReferenceWorkload.EIGHT.size()),
                0.6);
        report.atMost("  at the default settings", Math.exp(logSumAtDefaults / ReferenceWorkload.EIGHT.size()), 0.6);
        report.atMost("us for a decision, the highest p99", worstMicros, 50);
    }

    private static double ratioAtDefaults(ReferenceWorkload reference) {
        List<Result> results = new Sweep(1, SEEDS)
                .run(Stream.of("lookahead", "fd-scan")
                        .map(policy -> Settings.DEFAULT.with(
                                Map.of("policy", policy, "buffer-size", "" + reference.bufferSize())))
                        .map(settings -> new Scenario(settings, reference.workload(), false))
                        .toList());
        return results.get(0).mean(Measure.MISSED) / results.get(1).mean(Measure.MISSED);
    }

    /** The deep queue comes as one burst of reads that can all be met, which is the most work. */
    static void decisionsOnARotatingDrive(Report report) {
        rotatingMicros("lookahead", 163, "200ms", 0); // For the JIT.
        report.atMost(
                "us for a decision at capacity, 100 ms deadlines, p99",
                rotatingMicros("lookahead", 116, "100ms", 0),
                200);
        report.atMost("  200 ms deadlines", rotatingMicros("lookahead", 163, "200ms", 0), 200);
        report.atMost("  with 1,000 or more reads queued", rotatingMicros("lookahead", 100_000, "60s", 1000), 200);
        rotatingMicros("paced-edf", 85, "100ms", 0);
        report.atMost("paced-edf at capacity, 100 ms deadlines", rotatingMicros("paced-edf", 85, "100ms", 0), 50);
        report.atMost("  200 ms deadlines", rotatingMicros("paced-edf", 120, "200ms", 0), 50);
        report.atMost("  with 1,000 or more reads queued", rotatingMicros("paced-edf", 100_000, "60s", 1000), 50);
    }

    private static double rotatingMicros(String policy, double rate, String deadline, int leastQueued) {
        Workload workload = new PoissonWorkload(
                Profiles.load("nearline-8tb"), rate, 0, 4096, new Deadlines(Budget.parse(deadline)), 3000);
        Settings settings = Settings.DEFAULT.with(Map.of("policy", policy, "max-wait", "60s"));
        return decisionMicrosAtP99(new Scenario(settings, workload, false), leastQueued);
    }

    private static double decisionMicrosAtP99(Scenario scenario, int leastQueued) {
        Histogram nanos = new Histogram(3);
        for (int seed = 1; seed <= SEEDS; seed++) {
            Rules rules = scenario.settings().newRules(scenario.workload().mechanics());
            Policy timed = new Policy() {
                @Override
                public void completed(Access access, SchedulerView view, long now) {
                    rules.policy().completed(access, view, now);
                }

                @Override
                public Decision choose(Pool offered, SchedulerView view) {
                    long start = System.nanoTime();
                    Decision decision = rules.policy().choose(offered, view);
                    if (offered.size() >= leastQueued) {
                        nanos.recordValue(System.nanoTime() - start);
                    }
                    return decision;
                }
            };
            Scheduler core = new Scheduler(
                    scenario.workload().mechanics(),
                    new Rules(
                            timed,
                            rules.bufferPolicy(),
                            rules.bufferSize(),
                            rules.spaceThreshold(),
                            rules.expectedWriteRate(),
                            rules.maxWaitNanos(),
                            rules.drive()));
            new Simulator(scenario, core, seed, Observer.NONE).run(Long.MAX_VALUE, done -> {});
        }
        return nanos.getValueAtPercentile(99) / 1e3;
    }
}
