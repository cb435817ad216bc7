package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.drive.Mechanics;

/** Whether one more command may join those inside the drive, by the time that all of them would take. */
final class DriveRoom {
    /**
     * How much time the reads must have to spare.
     *
     * @param slackShare each deadline inside must be at least this share of that time away
     * @param budgetShare that time must be within this share of the tightest budget, to leave room for the next arrival
     */
    record Margin(double slackShare, double budgetShare) {
        /** Stricter, for a factor below 1. */
        Margin loosenedBy(double factor) {
            return new Margin(slackShare / factor, budgetShare * factor);
        }
    }

    final DrivePace pace;
    private final WriteOutDebt debt = new WriteOutDebt();
    private final TightestBudget tightest;

    DriveRoom(Mechanics disk, TightestBudget tightest) {
        pace = new DrivePace(disk);
        this.tightest = tightest;
    }

    /** How long the drive still needs for the writes in its cache. */
    long writeOutNanos(long now) {
        return debt.leftNanos(now);
    }

    /** How long it would take over all that it holds, and this piece. */
    double drainNanos(Piece piece, SchedulerView view) {
        return pace.drainNanos(view.inDrive(), piece, view.nowNanos()) + (double) writeOutNanos(view.nowNanos());
    }

    boolean allows(double drainNanos, Margin margin, SchedulerView view) {
        // One that is as good as lost has nothing to gain from holding the others back.
        double lostNanos = pace.accessNanos() / 2;
        for (Access access : view.inDrive()) {
            if (access.kind().movesArm()) {
                double slackNanos = (double) (access.piece().deadlineNanos() - view.nowNanos());
                if (slackNanos > lostNanos && slackNanos < margin.slackShare * drainNanos) {
                    return false;
                }
            }
        }
        return drainNanos <= margin.budgetShare * tightest.nanos();
    }

    void completed(Access access, SchedulerView view, long now) {
        debt.completed(access, pace, now);
        pace.completed(access, view.inDrive(), now);
    }
}
