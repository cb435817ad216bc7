package io.duedisk.platform.time;

/** The servers' one source of time, in nanoseconds from any origin. A simulation supplies its own. */
public interface Clock {
    Clock SYSTEM = new SystemClock();

    long now();

    /** Blocks until an instant that is near, never waking before it, and returns how late it woke. */
    long await(long dueNanos);
}
