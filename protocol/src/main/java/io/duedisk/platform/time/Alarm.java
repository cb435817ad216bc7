package io.duedisk.platform.time;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.platform.text.Durations;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/** Runs a task on an event loop at the time that was last set. It belongs to the loop's thread. */
public final class Alarm {
    private final ScheduledExecutorService loop;
    private final Runnable task;
    private long dueNanos = Durations.NEVER;
    private @Nullable Future<?> pending;

    public Alarm(ScheduledExecutorService loop, Runnable task) {
        this.loop = loop;
        this.task = task;
    }

    /** Both times are on one clock of the caller's. {@link Durations#NEVER} cancels the alarm. */
    public void set(long nanos, long now) {
        if (nanos == dueNanos) {
            return;
        }
        cancel();
        dueNanos = nanos;
        if (nanos != Durations.NEVER) {
            pending = loop.schedule(this::ring, nanos - now, NANOSECONDS);
        }
    }

    public void cancel() {
        if (pending != null) {
            pending.cancel(false);
        }
        pending = null;
        dueNanos = Durations.NEVER;
    }

    private void ring() {
        pending = null;
        dueNanos = Durations.NEVER;
        // Through the loop's queue, so that an exception is logged and does not vanish in a future.
        loop.execute(task);
    }
}
