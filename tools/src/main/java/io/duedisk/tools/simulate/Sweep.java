package io.duedisk.tools.simulate;

import static java.util.Objects.requireNonNull;

import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.score.Latencies;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.workload.Workload;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Runs scenarios on common seeds, in parallel. No run depends on another, so the threads change nothing but the time. */
public final class Sweep {
    /** The latencies of a scenario's runs, which shrink to their percentiles with the last run. */
    private final class PooledLatencies {
        private Latencies pooled = new Latencies();
        private int runs;
        private Latencies.@Nullable Summary summary;

        synchronized void add(Latencies run) {
            pooled.addAll(run);
            if (++runs == seeds) {
                summary = pooled.summary();
                pooled = new Latencies();
            }
        }

        synchronized Latencies.Summary summary() {
            return requireNonNull(summary);
        }
    }

    private record Entrant(Scenario scenario, PooledLatencies latencies) {}

    private final long firstSeed;
    private final int seeds;
    private final int threads;
    private final LongAdder requestsDone = new LongAdder();
    private volatile double requestsPlanned;

    public Sweep(long firstSeed, int seeds, int threads) {
        this.firstSeed = firstSeed;
        this.seeds = seeds;
        this.threads = threads;
    }

    /** On all cores. */
    public Sweep(long firstSeed, int seeds) {
        this(firstSeed, seeds, Runtime.getRuntime().availableProcessors());
    }

    public List<Result> run(List<Scenario> scenarios) {
        return run(scenarios, Observer.NONE);
    }

    /** {@code observer} follows the first seed of the first scenario. */
    public List<Result> run(List<Scenario> scenarios, Observer observer) {
        long heapEach = Runtime.getRuntime().maxMemory() / Math.min(threads, (long) seeds * scenarios.size());
        List<Entrant> entrants = scenarios.stream()
                .map(scenario -> new Entrant(scenario, new PooledLatencies()))
                .toList();
        List<List<Scorecard>> runs = forEachSeed(entrants, entrant -> entrant.scenario.workload(), (entrant, seed) -> {
            boolean first = seed == firstSeed && entrant.equals(entrants.get(0));
            Simulator simulator = new Simulator(entrant.scenario, seed, first ? observer : Observer.NONE);
            Scorecard score = simulator.run(heapEach, requestsDone::add);
            entrant.latencies.add(simulator.latencies());
            return score;
        });
        return IntStream.range(0, scenarios.size())
                .mapToObj(i -> new Result(
                        scenarios.get(i), runs.get(i), entrants.get(i).latencies.summary()))
                .toList();
    }

    /** The clairvoyant yardstick of each workload, on the same seeds. */
    public Map<Workload, Bound> bounds(List<Workload> workloads) {
        List<List<Clairvoyant.Outcome>> runs = forEachSeed(workloads, workload -> workload, (workload, seed) -> {
            Clairvoyant.Outcome outcome = Clairvoyant.solve(workload.disk(), workload.open(seed));
            requestsDone.add(workload.requests());
            return outcome;
        });
        Map<Workload, Bound> bounds = new HashMap<>();
        for (int i = 0; i < workloads.size(); i++) {
            bounds.put(workloads.get(i), Bound.of(runs.get(i)));
        }
        return bounds;
    }

    /** How far the work under way has come, as a bar; any thread may ask. */
    public String progress() {
        return ProgressLine.bar(requestsDone.doubleValue() / Math.max(1, requestsPlanned));
    }

    private <T, R> List<List<R>> forEachSeed(
            List<T> subjects, Function<T, Workload> workload, BiFunction<T, Long, R> run) {
        requestsDone.reset();
        requestsPlanned = seeds
                * subjects.stream()
                        .mapToDouble(subject -> workload.apply(subject).requests())
                        .sum();
        ExecutorService pool = Executors.newFixedThreadPool(threads, new DefaultThreadFactory("simulator", true));
        try {
            List<List<CompletableFuture<R>>> started = subjects.stream()
                    .map(subject -> LongStream.range(0, seeds)
                            .mapToObj(i -> CompletableFuture.supplyAsync(() -> run.apply(subject, firstSeed + i), pool))
                            .toList())
                    .toList();
            return started.stream()
                    .map(runs -> runs.stream().map(CompletableFuture::join).toList())
                    .toList();
        } finally {
            pool.shutdownNow();
        }
    }
}
