package io.duedisk.daemon.engine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.disk.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The orderly stop: refuse new requests, finish the rest, and flush. It runs on a thread other than the engine's. */
public final class Drain {
    private static final long POLL_NANOS = MILLISECONDS.toNanos(5);

    private final Engine engine;
    private final BufferStore store;

    public Drain(Engine engine, BufferStore store) {
        this.engine = engine;
        this.store = store;
    }

    /** Returns within {@code timeout} with what is left undone, if anything. Unanswered requests get half of it. */
    public List<String> run(Duration timeout) {
        long start = System.nanoTime();
        List<String> left = new ArrayList<>();
        CompletableFuture<Boolean> flushed = engine.ask(Engine::beginStopping);
        await(() -> flushed.isDone() && engine.ask(Engine::unansweredRequests) == 0, start + timeout.toNanos() / 2);
        int unanswered =
                engine.ask(it -> it.abortAll(Status.STOPPING, "the daemon stopped before it could serve this"));
        if (unanswered > 0) {
            left.add(unanswered + " requests were failed unserved");
        }
        await(engine.ask(Engine::flush)::isDone, start + timeout.toNanos());
        if (engine.ask(Engine::needsFlush)) {
            Snapshot last = engine.ask(Engine::snapshot);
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

    private static void await(BooleanSupplier condition, long deadlineNanos) {
        while (!condition.getAsBoolean() && System.nanoTime() - deadlineNanos < 0) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
