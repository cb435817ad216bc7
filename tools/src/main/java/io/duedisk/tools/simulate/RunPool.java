package io.duedisk.tools.simulate;

import io.duedisk.tools.score.Latencies;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Scorecard;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Simulates seeded runs on a pool of threads. No run depends on another, so the threads change nothing but the time. */
public final class RunPool implements AutoCloseable {
    /** The runs of one scenario. The nth always has the nth seed, so that all scenarios get the same requests. */
    public final class Runs {
        private final Scenario scenario;
        private final List<Scorecard> scores = new ArrayList<>();
        private final Latencies latencies = new Latencies();
        private CompletableFuture<Void> finished = CompletableFuture.allOf();
        private long nextSeed = firstSeed;

        private Runs(Scenario scenario) {
            this.scenario = scenario;
        }

        public void startAnother(Observer observer) {
            long seed = nextSeed++;
            CompletableFuture<Scorecard> run = submit(() -> run(seed, observer));
            finished = finished.thenCompose(earlier -> run.thenAccept(scores::add));
        }

        private Scorecard run(long seed, Observer observer) {
            Simulator simulator = new Simulator(scenario, seed, observer);
            Scorecard score = simulator.run(heapEach, requestsDone);
            synchronized (latencies) {
                latencies.addAll(simulator.latencies());
            }
            return score;
        }

        /** Waits for the runs that have been started. */
        public List<Scorecard> scores() {
            finished.join();
            return List.copyOf(scores);
        }

        public CompletableFuture<Result> result() {
            return finished.thenApply(done -> new Result(scenario, List.copyOf(scores), latencies.summary()));
        }
    }

    private final long firstSeed;
    private final long heapEach;
    private final ExecutorService threads;
    private final LongConsumer requestsDone;

    /** Any thread may tell {@code requestsDone} how many more requests have been simulated. */
    public RunPool(long firstSeed, int threadCount, LongConsumer requestsDone) {
        this.firstSeed = firstSeed;
        this.requestsDone = requestsDone;
        heapEach = Runtime.getRuntime().maxMemory() / threadCount;
        threads = Executors.newFixedThreadPool(threadCount, new DefaultThreadFactory("simulator", true));
    }

    public Runs runsOf(Scenario scenario) {
        return new Runs(scenario);
    }

    <T> CompletableFuture<T> submit(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, threads);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
