package io.duedisk.platform.time;

import java.util.concurrent.locks.LockSupport;

/** Parks until shortly before an instant, and spins for the rest, because a park ends late by a varying amount. */
final class SystemClock implements Clock {
    /** Longer than a short park usually overshoots by. A longer spin keeps the daemon off a shared core. */
    private static final long SPIN_NANOS = 300_000;

    @Override
    public long now() {
        return System.nanoTime();
    }

    @Override
    public long await(long dueNanos) {
        long left = dueNanos - System.nanoTime();
        while (left > 0) {
            if (left > SPIN_NANOS) {
                LockSupport.parkNanos(left - SPIN_NANOS);
            } else {
                Thread.onSpinWait();
            }
            left = dueNanos - System.nanoTime();
        }
        return -left;
    }
}
