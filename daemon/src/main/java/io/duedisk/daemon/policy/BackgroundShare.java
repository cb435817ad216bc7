package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.SchedulerView;

/**
 * How freely work with no deadline may use the slack of reads that have one. No fixed rule suits every drive and load:
 * it either starves the background while deadlines have room, or misses them in a burst. So each miss cuts this share,
 * and reads that are met restore it.
 */
final class BackgroundShare {
    /** It settles where this share of the reads miss, which is half of the usual target; or at one of its ends. */
    private static final double MISSES_ALLOWED = 0.005;

    private static final double CUT_BY_A_MISS = 0.93;
    private static final double RAISE_BY_A_MET_READ = Math.pow(CUT_BY_A_MISS, -MISSES_ALLOWED);

    /** At the least, the background still gets the time when no read waits. */
    private static final double LEAST = 0.1;

    private static final double AT_FIRST = 0.6;

    private final TightestBudget tightest;
    private double share = AT_FIRST;
    private long droppedReads = -1;

    BackgroundShare(TightestBudget tightest) {
        this.tightest = tightest;
    }

    /** From near 0 to 1. */
    double get() {
        return share;
    }

    void completed(Piece piece, SchedulerView view, long now) {
        boolean dropped = droppedReads >= 0 && view.droppedReads() > droppedReads;
        droppedReads = view.droppedReads();
        if (dropped || now > piece.deadlineNanos()) {
            share = Math.max(LEAST, share * CUT_BY_A_MISS);
        } else if (piece.deadlineNanos() != Request.NEVER && tightest.isTight(piece)) {
            // Many loose reads that are met say nothing of a few tight ones.
            share = Math.min(1, share * RAISE_BY_A_MET_READ);
        }
    }
}
