package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The accesses inside the drive. Its firmware may serve them in any order, so the only way to bound the wait of one is
 * to stop refilling the drive until that one has ended.
 */
final class InFlight {
    /** How many later accesses may overtake any one. Firmware that ages its commands never gets near this. */
    static final int MOST_OVERTAKEN = 1024;

    private final List<Access> oldestFirst = new ArrayList<>();
    private final ByPriority<int[]> counts = ByPriority.each(any -> new int[1]);
    final List<Access> readOnly = Collections.unmodifiableList(oldestFirst);
    private long sent;

    /** Reads and writes alone. */
    int count(Priority priority) {
        return counts.of(priority)[0];
    }

    /**
     * An access that is owed, or has waited past {@code max-wait}, is overdue once a full queue has been sent after it.
     */
    boolean hasRoom(Rules rules, long now) {
        int depth = rules.drive().mode().queueDepth();
        if (oldestFirst.size() >= depth) {
            return false;
        }
        long overdueBeforeNanos = now - rules.maxWaitNanos();
        for (int i = 0; i < oldestFirst.size(); i++) {
            Access access = oldestFirst.get(i);
            long overtaken = sent - access.ordinal;
            if (overtaken < depth) {
                break;
            } else if (overtaken >= MOST_OVERTAKEN || isOwed(access, overdueBeforeNanos)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isOwed(Access access, long overdueBeforeNanos) {
        for (int i = 0; i < access.pieces.size(); i++) {
            Piece piece = access.pieces.get(i);
            if (piece.cause != Cause.POLICY || piece.queuedNanos() < overdueBeforeNanos) {
                return true;
            }
        }
        // A sync or a zeroing always has a request waiting for it.
        return access.pieces.isEmpty();
    }

    void add(Access access) {
        access.ordinal = ++sent;
        oldestFirst.add(access);
        tally(access, 1);
    }

    void remove(Access access) {
        if (!oldestFirst.remove(access)) {
            throw new IllegalStateException("an access ended that was not in flight");
        }
        tally(access, -1);
    }

    private void tally(Access access, int change) {
        if (!access.pieces.isEmpty()) {
            counts.of(access.pieces.get(0).priority)[0] += change;
        }
    }
}
