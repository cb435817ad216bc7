package io.duedisk.daemon.core;

/** When the k-buffer's writes go before the reads (section 3 of the paper). The write served is the closest. */
public enum BufferPolicy {
    /** The policy chooses from one pool of reads and writes. */
    NONE,
    /** Space Threshold: when fewer than F frames are free. */
    SPACE,
    /** Time Threshold: when the buffer is expected to overflow before the earliest read deadline. */
    TIME;

    Decision choose(Rules rules, SchedulerView view) {
        if (this == NONE) {
            return rules.policy().choose(view.readsAndWrites(), view);
        }
        Pool reads = view.reads();
        SchedulerView.AwaitedWrite awaited = view.awaitedWrite();
        if (this == TIME && awaited != null && awaited.deadlineNanos() < reads.mostUrgent().deadlineNanos) {
            return awaited.piece();
        }
        Pool writes = view.writes();
        boolean writeFirst = !writes.isEmpty() && (reads.isEmpty() || isPressing(rules, view));
        return writeFirst ? writes.closest(view.head()) : rules.policy().choose(reads, view);
    }

    private boolean isPressing(Rules rules, SchedulerView view) {
        return this == SPACE
                ? view.freeFrames() < rules.spaceThreshold()
                : view.writeDeadlineNanos() < view.reads().mostUrgent().deadlineNanos;
    }
}
