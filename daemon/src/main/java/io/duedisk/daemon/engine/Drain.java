package io.duedisk.daemon.engine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.disk.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * The orderly stop: refuse new requests, finish the rest, flush, and release the disk. It runs on a thread other than the
 * engine's.
 */
public final class Drain {
    private static final long POLL_NANOS = MILLISECONDS.toNanos(5);

    /** The release may have to wait for an access whose request was cancelled. */
    private static final int RELEASE_SECONDS = 3;

    private final Engine engine;
    private final BufferStore store;

    public Drain(Engine engine, BufferStore store) {
        this.engine = engine;
        this.store = store;
    }

    /**
     * Returns what is left undone, if anything. Unanswered requests get half of {@code timeout}. Acknowledged writes get as
     * long as they need, unless none reaches the disk for the whole timeout.
     */
    public List<String> run(Duration timeout) {
        long start = System.nanoTime();
        List<String> left = new ArrayList<>();
        CompletableFuture<Boolean> flushed = engine.ask(Drain::beginStopping);
        await(() -> flushed.isDone() && engine.ask(Engine::unansweredRequests) == 0, start + timeout.toNanos() / 2);
        int unanswered =
                engine.ask(it -> it.abortAll(Status.STOPPING, "the daemon stopped before it could serve this"));
        if (unanswered > 0) {
            left.add(unanswered + " requests failed without being served");
        }
        awaitLanding(start, timeout.toNanos());
        Snapshot last = engine.ask(Engine::snapshot);
        if (last.needsFlush()) {
            int frames = last.levels().framesUsed();
            String what = frames > 0
                    ? frames + " buffered writes did not reach the disk; " + store.fate()
                    : "the last writes reached the disk, but were not synced";
            left.add(what + " (" + last.fault().orElse("none was written in time; raise --drain-timeout") + ")");
        } else if (last.link().phase() == LinkStatus.Phase.REFUSED
                || !last.storageError().isEmpty()) {
            left.add(last.fault().orElseThrow());
        }
        if (last.levels().framesUsed() == 0) {
            engine.ask(Engine::releaseDisk)
                    .completeOnTimeout(false, RELEASE_SECONDS, SECONDS)
                    .join();
        }
        return left;
    }

    /** One failed write ends a flush, but the other buffered writes may still reach the disk. */
    private void awaitLanding(long startNanos, long timeoutNanos) {
        CompletableFuture<Boolean> flushed = engine.ask(Drain::flush);
        Snapshot first = engine.ask(Engine::snapshot);
        int frames = first.levels().framesUsed();
        // With no disk in reach, the time so far has passed without progress.
        long progressNanos = first.link().isUp() ? System.nanoTime() : startNanos;
        while (System.nanoTime() - progressNanos < timeoutNanos) {
            Snapshot now = engine.ask(Engine::snapshot);
            if (now.link().phase() == LinkStatus.Phase.REFUSED
                    || (flushed.isDone() && now.levels().framesUsed() == 0)) {
                break;
            }
            if (now.levels().framesUsed() < frames) {
                progressNanos = System.nanoTime();
                frames = now.levels().framesUsed();
                flushed = flushed.isDone() || frames == 0 ? engine.ask(Drain::flush) : flushed;
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    /** Flushes at once, so that acknowledged writes go ahead of unanswered requests. */
    private static CompletableFuture<Boolean> beginStopping(Engine engine) {
        engine.refuseNewRequests();
        return flush(engine);
    }

    /** The future completes when the flush has ended, one way or the other, or is not needed. */
    private static CompletableFuture<Boolean> flush(Engine engine) {
        if (!engine.snapshot().needsFlush()) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        engine.submitOwn(new Flush(Request.NEVER, flush -> ended.complete(true)));
        return ended;
    }

    private static void await(BooleanSupplier condition, long deadlineNanos) {
        while (!condition.getAsBoolean() && System.nanoTime() - deadlineNanos < 0) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }
}
