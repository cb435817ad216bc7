package io.duedisk.daemon.core;

/** When the k-buffer's writes go before the reads (section 3 of the paper). The write served is the closest. */
public enum BufferPolicy {
    /** The policy chooses from one pool of reads and writes. */
    NONE,
    /** Space Threshold: when fewer than F frames are free. */
    SPACE,
    /** Time Threshold: when the buffer is expected to overflow before the earliest read deadline. */
    TIME;

    Piece choose(Rules rules, Situation situation) {
        if (this == NONE) {
            return rules.policy().choose(situation.readsAndWrites(), situation);
        }
        Pool reads = situation.reads();
        Pool writes = situation.writes();
        boolean writeFirst = !writes.isEmpty() && (reads.isEmpty() || isPressing(rules, situation));
        return writeFirst ? writes.closest(situation.head()) : rules.policy().choose(reads, situation);
    }

    private boolean isPressing(Rules rules, Situation situation) {
        return this == SPACE
                ? situation.freeFrames() < rules.spaceThreshold()
                : situation.writeDeadlineNanos() < situation.reads().mostUrgent().deadlineNanos;
    }
}
