package io.duedisk.tools.simulate;

import io.duedisk.tools.console.TimeLeft;
import io.duedisk.tools.score.Observer;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;

/** Runs several scenarios, each on the same seeds. */
public final class Sweep {

    private final long firstSeed;
    private final int seeds;
    private final int threads;
    private final LongAdder requestsDone = new LongAdder();
    private final TimeLeft timeLeft = new TimeLeft();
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
        try (RunPool pool = newPool(scenarios.stream().map(Scenario::workload).toList())) {
            List<CompletableFuture<Result>> results = new ArrayList<>();
            for (Scenario scenario : scenarios) {
                RunPool.Runs runs = pool.runsOf(scenario, (requests, nanos) -> requestsDone.add(requests));
                for (int i = 0; i < seeds; i++) {
                    runs.startAnother(i == 0 && results.isEmpty() ? observer : Observer.NONE);
                }
                results.add(runs.result());
            }
            return RunPool.joined(results);
        }
    }

    /** The fewest misses that a clairvoyant scheduler could have with each workload, on the same seeds. */
    public Map<Workload, Bound> bounds(List<Workload> workloads) {
        Map<Workload, Bound> bounds = new HashMap<>();
        try (RunPool pool = newPool(workloads)) {
            for (Workload workload : workloads) {
                List<CompletableFuture<Clairvoyant.Outcome>> runs = LongStream.range(0, seeds)
                        .mapToObj(i -> pool.submit(() -> solve(workload, firstSeed + i)))
                        .toList();
                bounds.put(workload, Bound.of(RunPool.joined(runs)));
            }
        }
        return bounds;
    }

    private Clairvoyant.Outcome solve(Workload workload, long seed) {
        Clairvoyant.Outcome outcome = Clairvoyant.solve(workload.disk(), workload.open(seed));
        requestsDone.add(workload.requests());
        return outcome;
    }

    /** How far the work under way has come; another thread may ask. */
    public String progress() {
        double done = requestsDone.doubleValue();
        return timeLeft.describe(done, requestsPlanned - done);
    }

    private RunPool newPool(List<Workload> planned) {
        requestsPlanned = requestsDone.sum()
                + seeds * planned.stream().mapToDouble(Workload::requests).sum();
        return new RunPool(firstSeed, (int) Math.min(threads, (long) seeds * planned.size()));
    }
}
