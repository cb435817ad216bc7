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
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Simulates seeded runs on a pool of threads. No run depends on another, so the threads change nothing but the time. */
public final class RunPool implements AutoCloseable {
    /** Is told, on any thread, of some more requests that have been simulated, and how long they took. */
    public interface Progress {
        void add(long requests, long nanos);
    }

    /** The runs of one scenario. The nth always has the nth seed, so that all scenarios get the same requests. */
    public final class Runs {
        private final Scenario scenario;
        private final Progress progress;
        private final List<Scorecard> scores = new ArrayList<>();
        private final Latencies latencies = new Latencies();
        private CompletableFuture<Void> finished = CompletableFuture.allOf();
        private long nextSeed = firstSeed;

        private Runs(Scenario scenario, Progress progress) {
            this.progress = progress;
            this.scenario = scenario;
        }

        public void startAnother(Observer observer) {
            long seed = nextSeed++;
            CompletableFuture<Scorecard> run = submit(() -> run(seed, observer));
            finished = finished.thenCompose(earlier -> run.thenAccept(scores::add));
        }

        private Scorecard run(long seed, Observer observer) {
            AtomicLong lastNanos = new AtomicLong(System.nanoTime());
            Scorecard score = new Simulator(scenario, seed, observer).run(heapEach, requests -> {
                long now = System.nanoTime();
                progress.add(requests, now - lastNanos.getAndSet(now));
            });
            synchronized (latencies) {
                latencies.add(score);
            }
            score.dropLatencies();
            return score;
        }

        /** Waits for the runs that have been started. */
        public List<Scorecard> scores() {
            finished.join();
            return List.copyOf(scores);
        }

        public CompletableFuture<Result> result() {
            return finished.thenApply(done -> new Result(scenario, List.copyOf(scores), latencies));
        }
    }

    private final long firstSeed;
    private final long heapEach;
    private final ExecutorService threads;

    public RunPool(long firstSeed, int threadCount) {
        this.firstSeed = firstSeed;
        heapEach = Runtime.getRuntime().maxMemory() / threadCount;
        threads = Executors.newFixedThreadPool(threadCount, new DefaultThreadFactory("simulator", true));
    }

    public Runs runsOf(Scenario scenario, Progress progress) {
        return new Runs(scenario, progress);
    }

    <T> CompletableFuture<T> submit(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, threads);
    }

    public static <T> List<T> joined(List<CompletableFuture<T>> futures) {
        return futures.stream().map(CompletableFuture::join).toList();
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
