package io.duedisk.tools.bench;

import static java.util.stream.Collectors.joining;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.model.DriveModel;
import io.duedisk.workload.Slack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One decision at a constant depth. To hold the depth, the time includes an arrival, a completion and a reply. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class DecisionBenchmark {
    private static final DiskModel DISK = DiskModel.PAPER;
    private static final Mechanics MECHANICS = new PaperMechanics(DISK);
    private static final byte[] NO_BYTES = {};

    @Param
    public PolicyKind policy;

    @Param({"10", "1000", "100000"})
    public int depth;

    /** With the paper's deadlines, nearly all of a deep queue is late; otherwise deadlines grow with the depth. */
    @Param({"true", "false"})
    public boolean late;

    private final SplittableRandom random = new SplittableRandom(1);
    private final DriveModel<Access> drive = new DriveModel<>(MECHANICS, 0);
    private Scheduler core;
    private long now;

    @Setup
    public void fill() {
        core = new Scheduler(
                MECHANICS,
                Settings.DEFAULT
                        .with(Map.of("policy", policy.label(), "max-wait", "off"))
                        .newRules(MECHANICS));
        IntStream.range(1, depth).forEach(i -> arrive());
    }

    @Benchmark
    public Access decide() {
        arrive();
        Access access = core.dispatch(now);
        drive.submit(access, access.command(), now);
        now = drive.nextEventNanos();
        core.complete(access, drive.poll(now).timing(), NO_BYTES, now);
        core.deliverReplies(any -> {});
        return access;
    }

    private void arrive() {
        long budgetNanos = Slack.PAPER.on(MECHANICS).drawNanos(random) * (late ? 1 : depth);
        core.submit(new Read(DISK.startOf(random.nextInt(DISK.tracks())), 4096, budgetNanos, false, any -> {}), now);
    }

    static void report(Report report) throws RunnerException {
        Map<String, Double> micros = new HashMap<>();
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(DecisionBenchmark.class.getName())
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .run()) {
            micros.put(
                    Stream.of("policy", "late", "depth")
                            .map(result.getParams()::getParam)
                            .collect(joining(" ")),
                    result.getPrimaryResult().getScore());
        }
        for (PolicyKind policy : PolicyKind.values()) {
            for (boolean late : List.of(false, true)) {
                String name = policy.label() + (late ? ", late" : ", in time");
                IntToDoubleFunction at = depth -> micros.get(policy + " " + late + " " + depth);
                if (policy.compareTo(PolicyKind.FD_SCAN) > 0) { // The target is for the paper's policies.
                    report.figure(name + ": us at depth 10", at.applyAsDouble(10));
                } else {
                    report.atMost(name + ": us at depth 10", at.applyAsDouble(10), 1);
                }
                report.figure(name + ": us at depth 1,000", at.applyAsDouble(1000));
                report.atMost(
                        name + ": depth 100,000 / depth 1,000", at.applyAsDouble(100_000) / at.applyAsDouble(1000), 10);
            }
        }
    }
}
