package io.duedisk.daemon.core;

/** Chooses what the disk serves next. It owns no requests, so it can be replaced between any two decisions. */
public interface Policy {
    /**
     * Chooses among {@code offered}, which is never empty. That is the reads alone under a {@link BufferPolicy} that
     * manages the writes, and otherwise the reads and the buffered writes together.
     */
    Decision choose(Pool offered, SchedulerView view);

    /** A read or a write has ended. A host learns no more of it than that, and when. */
    default void completed(Access access, SchedulerView view, long now) {}
}
