package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.drive.Timing;

/** What {@link Lookahead} gains by serving work with no deadline while reads that have one wait. */
final class BackgroundWorth {
    /** Times the {@link BackgroundShare}, so that while reads miss it goes only where it is near. */
    private static final double OF_AN_ACCESS = 1.5;

    /** Far more than its own time, so a stream that has the arm keeps it until a read is at risk. */
    private static final double OF_A_STREAMS_TRANSFER = 9;

    /**
     * A plan sees only a few reads and no arrivals. So the reads' slack, times the {@link BackgroundShare}, must also be
     * this share of the time that they and the background access would take in no particular order.
     */
    private static final double LEAST_SLACK_SHARE = 0.2;

    private final TightestBudget tightest = new TightestBudget();
    private final BackgroundShare share;
    private long lastEnd = -1;

    BackgroundWorth(Tuning tuning) {
        share = new BackgroundShare(tuning, tightest);
    }

    /** In average accesses; 0 if the reads cannot spare the time. */
    double worthInAccesses(Piece piece, SchedulerView view) {
        Piece urgent = view.mostUrgentFeasibleRead();
        if (urgent == null || view.lostReads() > 0) {
            return 0;
        }
        double unitNanos = Math.max(1, view.mechanics().averageNanos());
        Timing timing = piece.timing(view.mechanics(), view.state(), view.nowNanos());
        double neededNanos = (double) (timing.endNanos() - view.nowNanos()) + view.readsWithDeadlines() * unitNanos;
        double slackNanos = Math.min(tightest.nanos(), (double) (urgent.deadlineNanos() - view.nowNanos()));
        if (share.get() * slackNanos < LEAST_SLACK_SHARE * neededNanos) {
            return 0;
        }
        double transfer = (double) timing.transferNanos() / unitNanos;
        return piece.offset() == lastEnd
                ? OF_A_STREAMS_TRANSFER * transfer
                : OF_AN_ACCESS * share.get() * (1 + transfer);
    }

    void completed(Access access, SchedulerView view, long now) {
        tightest.fade();
        tightest.note(access.piece());
        share.completed(access, view, now);
        lastEnd = access.piece().end();
    }
}
