package io.duedisk.daemon.core;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;

/** The queued reads that asked to be dropped as soon as they cannot be met. */
final class FailFastReads {
    private final CostEstimate estimate;
    private final TreeSet<Read> byLastChance =
            new TreeSet<>(Comparator.<Read>comparingLong(read -> read.lastChanceNanos)
                    .thenComparingLong(read -> read.pieces.get(0).number));

    FailFastReads(CostEstimate estimate) {
        this.estimate = estimate;
    }

    /** To be called whenever the number of a read's queued pieces has changed. */
    void update(Read read) {
        if (read.dropIfLate && !read.pieces.isEmpty()) {
            byLastChance.remove(read);
            if (read.piecesQueued > 0) {
                read.lastChanceNanos = read.deadlineNanos - read.restNanos(estimate.mechanics());
                byLastChance.add(read);
            }
        }
    }

    /** Those that cannot be met if the disk is next free at {@code freeNanos}. */
    List<Read> lost(long freeNanos) {
        if (byLastChance.isEmpty()) {
            return List.of();
        }
        List<Read> lost = new ArrayList<>();
        for (Read read : byLastChance) {
            if (read.lastChanceNanos >= freeNanos + estimate.mechanics().longestNanos()) {
                break;
            }
            if (estimate.isSureToMiss(read, freeNanos)) {
                lost.add(read);
            }
        }
        return lost;
    }
}
