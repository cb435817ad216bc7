package io.duedisk.daemon.core;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;

/** The queued reads that asked to be dropped as soon as they cannot be met. */
final class FailFastReads {
    private final Mechanics disk;
    private final long longestAccessNanos;
    private final TreeSet<Read> byLastChance =
            new TreeSet<>(Comparator.<Read>comparingLong(read -> read.lastChanceNanos)
                    .thenComparingLong(read -> read.pieces.get(0).number));

    FailFastReads(Mechanics disk) {
        this.disk = disk;
        longestAccessNanos = disk.longestNanos();
    }

    /** To be called whenever the number of a read's queued pieces has changed. */
    void update(Read read) {
        if (read.dropIfLate && !read.pieces.isEmpty()) {
            byLastChance.remove(read);
            if (read.piecesQueued > 0) {
                read.lastChanceNanos = read.deadlineNanos - read.restNanos(disk);
                byLastChance.add(read);
            }
        }
    }

    /** Those that cannot be met if the disk is next free at {@code freeNanos}, with its arm as given. */
    List<Read> lost(long freeNanos, DriveState state) {
        if (byLastChance.isEmpty()) {
            return List.of();
        }
        List<Read> lost = new ArrayList<>();
        for (Read read : byLastChance) {
            if (read.lastChanceNanos >= freeNanos + longestAccessNanos) {
                break;
            }
            if (!read.canBeMet(disk, freeNanos, state)) {
                lost.add(read);
            }
        }
        return lost;
    }
}
