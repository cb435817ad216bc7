package io.duedisk.daemon.engine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.disk.Status;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The orderly stop: refuse new requests, finish the rest, and flush. It runs on a thread other than the engine's. */
public final class Drain {
    private static final long POLL_NANOS = MILLISECONDS.toNanos(5);

    private final EventLoop loop;
    private final Engine engine;
    private final BufferStore store;

    public Drain(EventLoop loop, Engine engine, BufferStore store) {
        this.loop = loop;
        this.engine = engine;
        this.store = store;
    }

    /** Returns within {@code timeout} with what is left undone, if anything. Unanswered requests get half of it. */
    public List<String> run(Duration timeout) {
        long start = System.nanoTime();
        List<String> left = new ArrayList<>();
        loop.execute(engine::stopIntake);
        // What was promised goes ahead of what was only asked for.
        CompletableFuture<Boolean> flushed = flush();
        await(() -> flushed.isDone() && ask(engine::unansweredRequests) == 0, start + timeout.toNanos() / 2);
        int unanswered = ask(() -> {
            int count = engine.unansweredRequests();
            engine.abortAll(Status.STOPPING, "the daemon stopped before it could serve this");
            return count;
        });
        if (unanswered > 0) {
            left.add(unanswered + " requests were failed unserved");
        }
        await(flush()::isDone, start + timeout.toNanos());
        if (ask(engine::needsFlush)) {
            Snapshot last = ask(engine::snapshot);
            int frames = last.levels().framesUsed();
            String what = frames > 0
                    ? frames + " buffered writes did not reach the disk; " + store.fate()
                    : "the last writes reached the disk, but were not synced";
            String why = !last.link().isUp()
                    ? last.link().detail()
                    : last.storageError().isEmpty() ? "out of time; raise --drain-timeout" : last.storageError();
            left.add(what + " (" + why + ")");
        }
        return left;
    }

    /** Completes when there is nothing to flush, or the flush has ended one way or the other. */
    private CompletableFuture<Boolean> flush() {
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        loop.execute(() -> {
            if (engine.needsFlush()) {
                engine.flush(flush -> ended.complete(true));
            } else {
                ended.complete(true);
            }
        });
        return ended;
    }

    private <T> T ask(Supplier<T> question) {
        return CompletableFuture.supplyAsync(question, loop).join();
    }

    private static void await(BooleanSupplier condition, long deadlineNanos) {
        while (!condition.getAsBoolean() && System.nanoTime() - deadlineNanos < 0) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
