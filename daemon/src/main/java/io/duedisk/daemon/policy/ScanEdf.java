package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.SchedulerView;
import java.util.List;

/**
 * SCAN-EDF: the earliest deadline first, and equal deadlines in one sweep (A. L. N. Reddy and J. Wyllie, "Disk scheduling
 * in a multimedia I/O system", ACM Multimedia 1993). Deadlines that arrive freely are never equal, so time is cut into
 * windows, and those in one window count as equal. The sweep goes upwards.
 */
final class ScanEdf implements Policy {
    /** About two accesses of the paper's disk, and four of a modern one. A wider one makes early deadlines wait longer. */
    private static final Tunable WINDOW =
            Tunable.duration("scan-window", "50ms", "deadlines in one such window share a sweep");

    static final List<Tunable> TUNABLES = List.of(WINDOW);

    /** It bounds a decision's work. A window that holds more takes several sweeps. */
    private static final int MOST_IN_A_SWEEP = 256;

    private final long windowNanos;
    private long lastAddress;

    ScanEdf(Tuning tuning) {
        windowNanos = Math.max(1, tuning.get(WINDOW));
    }

    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        Piece urgent = offered.mostUrgent();
        Piece next = urgent.deadlineNanos() == Request.NEVER ? sweepAll(offered) : sweepWindow(offered, urgent);
        lastAddress = next.address();
        return next;
    }

    private Piece sweepAll(Pool offered) {
        Piece ahead = offered.firstFrom(lastAddress);
        return ahead != null ? ahead : offered.closest(0);
    }

    private Piece sweepWindow(Pool offered, Piece urgent) {
        long windowStart = urgent.deadlineNanos() - urgent.deadlineNanos() % windowNanos;
        Piece best = urgent;
        for (Piece piece : offered.dueBy(windowStart + windowNanos - 1, MOST_IN_A_SWEEP)) {
            // Unsigned, a place behind the sweep comes after all those ahead of it.
            if (Long.compareUnsigned(piece.address() - lastAddress, best.address() - lastAddress) < 0) {
                best = piece;
            }
        }
        return best;
    }
}
