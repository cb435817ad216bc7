package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.SchedulerView;

/**
 * How freely work with no deadline may use the slack of reads that have one. No fixed rule suits every drive and load:
 * it either starves the background while deadlines have room, or misses them in a burst. So each miss cuts this share,
 * and reads that are met restore it.
 */
public final class BackgroundShare {
    /** Half of the usual target. */
    private static final int USUAL_PPM = 5000;

    public static final Tunable MISSES = Tunable.count(
            "background-misses",
            "ppm",
            0,
            USUAL_PPM,
            "reads in a million that may miss so that background work keeps going");

    private static final double CUT_BY_A_MISS = 0.93;

    /** At the least, the background still gets the time when no read waits. */
    private static final double LEAST = 0.1;

    /** Of the most. */
    private static final double AT_FIRST = 0.6;

    /**
     * Background work that has this much of the drive's time is not worth a miss. The share fades out as it nears that.
     */
    private static final double PLENTY = 0.6;

    private static final double FADING = 0.3;

    /** Its part of the drive's time is taken over about this long. */
    private static final double WINDOW_NANOS = 2e9;

    private final TightestBudget tightest;
    private final double raiseByAMetRead;
    private final double most;
    private double share;
    private double partOfTime = PLENTY;
    private long lastEndNanos = Long.MIN_VALUE;
    private long droppedReads = Long.MAX_VALUE;

    BackgroundShare(Tuning tuning, TightestBudget tightest) {
        this.tightest = tightest;
        double ppm = (double) tuning.get(MISSES);
        raiseByAMetRead = Math.pow(CUT_BY_A_MISS, -ppm / 1e6);
        // Rare misses would take minutes to bring it down, so it starts and stays lower.
        most = Math.min(1, Math.sqrt(ppm / USUAL_PPM));
        share = AT_FIRST * most;
    }

    /** From near 0 to 1. */
    double get() {
        return Math.max(LEAST, share * Math.min(1, (PLENTY - partOfTime) / FADING));
    }

    void completed(Access access, SchedulerView view, long now) {
        Piece piece = access.piece();
        boolean background = piece.deadlineNanos() == Request.NEVER;
        double busyNanos = (double) (now - Math.max(lastEndNanos, access.startNanos()));
        partOfTime += ((background ? 1 : 0) - partOfTime) * Math.min(1, busyNanos / WINDOW_NANOS);
        if (now > piece.deadlineNanos() || view.droppedReads() > droppedReads) {
            share = Math.max(LEAST, share * CUT_BY_A_MISS);
        } else if (!background && piece instanceof ReadPiece read && tightest.isTight(piece)) {
            // Many loose reads that are met say nothing of a few tight ones.
            share = Math.min(most, share * Math.pow(raiseByAMetRead, read.partOfRead()));
        }
        lastEndNanos = now;
        droppedReads = view.droppedReads();
    }
}
