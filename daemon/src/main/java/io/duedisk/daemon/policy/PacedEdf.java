package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Decision;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.SchedulerView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Our policy for a real drive, whose angle it never sees. A drive's firmware orders its queue well but ignores
 * deadlines, and a command cannot be called back; so this decides what to let in, and when. The idea is from M.
 * Stanovich, T. Baker and A. Wang, "Throttling on-disk schedulers to meet soft-real-time requirements" (RTAS 2008).
 *
 * <ul> <li>While few reads wait, the firmware has little to gain, so they go one at a time, as a {@link ShortPlan}
 * says. <li>When many wait, they go in order of deadline, for as long as what is inside would still end in time.
 * <li>Late reads, writes that can wait and reads with no deadline get the time that is left. </ul>
 */
final class PacedEdf implements Policy {
    /** With fewer reads than this, planning by address meets more deadlines than the firmware's better order does. */
    private static final int MANY_READS = 10;

    /** Behind this many other commands, a read is sooner done in the firmware's queue than after it has drained. */
    private static final int MANY_OTHERS = 2;

    /** With no more frames than this to spare, a write goes at once. */
    private static final int LEAST_HEADROOM = 2;

    /**
     * When a command may join those inside the drive, by the time that all of them would take.
     *
     * @param slackShare each deadline inside must be at least this share of that time away
     * @param budgetShare that time must be within this share of the tightest budget, to leave room for the next arrival
     */
    private record Margin(double slackShare, double budgetShare) {}

    /** Few commands are the last of their queue, and a drive that is kept waiting gets slower. */
    private static final Margin FOR_A_READ = new Margin(0.24, 0.65);

    private static final Margin FOR_A_LATE_READ = new Margin(0.5, 0.65);
    private static final Margin FOR_BACKGROUND = new Margin(4, 0.25);

    private static final Decision WAIT = new Decision.Hold(Request.NEVER);

    /** The tightest budget is forgotten over some ten thousand decisions, in case its class has stopped. */
    private static final double FORGETTING = 1.0001;

    private final WriteOutDebt debt = new WriteOutDebt();
    private @Nullable DrivePace learnt;
    private double tightestBudgetNanos = Double.POSITIVE_INFINITY;

    @Override
    public Decision choose(Pool offered, SchedulerView view) {
        Piece urgent = view.mostUrgentFeasibleRead();
        Piece late = view.mostOverdueRead();
        SchedulerView.AwaitedWrite awaited = view.awaitedWrite();
        if (awaited != null && (urgent == null || awaited.deadlineNanos() < urgent.deadlineNanos())) {
            return awaited.piece();
        } else if (view.writesCanMiss()
                && view.writeHeadroom() <= LEAST_HEADROOM
                && !view.writes().isEmpty()) {
            return view.writes().closest(view.head());
        } else if (late != null && LateReads.age(late, view.nowNanos()) >= 1 && view.lostReads() < MANY_READS) {
            return late;
        }
        tightestBudgetNanos *= FORGETTING;
        if (urgent != null && urgent.deadlineNanos() != Request.NEVER) {
            tightestBudgetNanos = Math.min(tightestBudgetNanos, (double) urgent.budgetNanos());
            return readWithDeadline(urgent, FOR_A_READ, view);
        }
        return late != null ? readWithDeadline(late, FOR_A_LATE_READ, view) : background(urgent, view);
    }

    private Decision readWithDeadline(Piece first, Margin margin, SchedulerView view) {
        List<Piece> waiting = view.reads().dueBy(Request.NEVER - 1, MANY_READS);
        List<Access> inDrive = view.inDrive();
        int others = 0;
        for (Access access : inDrive) {
            others += deadlineOf(access) == Request.NEVER ? 1 : 0;
        }
        if (waiting.size() + inDrive.size() - others < MANY_READS && others < MANY_OTHERS) {
            return inDrive.isEmpty() ? ShortPlan.firstOf(waiting, view, pace(view)) : WAIT;
        }
        return fits(first, margin, view) ? first : WAIT;
    }

    /** {@code read} is the oldest that has no deadline. */
    private Decision background(@Nullable Piece read, SchedulerView view) {
        Pool writes = view.writes();
        boolean mayWrite = !writes.isEmpty() && view.nowNanos() >= debt.paidAtNanos();
        Piece next =
                mayWrite && (read == null || writes.oldest().isOlderThan(read)) ? writes.closest(view.head()) : read;
        if (next == null) {
            return new Decision.Hold(debt.paidAtNanos());
        }
        return fits(next, FOR_BACKGROUND, view) ? next : WAIT;
    }

    private boolean fits(Piece piece, Margin margin, SchedulerView view) {
        if (view.inDrive().isEmpty()) {
            return true;
        }
        DrivePace pace = pace(view);
        double drainNanos = pace.drainNanos(view.inDrive(), piece, view.nowNanos());
        for (Access access : view.inDrive()) {
            double slackNanos = (double) (deadlineOf(access) - view.nowNanos());
            // One that is as good as lost has nothing to gain from holding the others back.
            if (slackNanos > pace.positioningNanos(1) / 2 && slackNanos < margin.slackShare * drainNanos) {
                return false;
            }
        }
        return drainNanos <= margin.budgetShare * tightestBudgetNanos;
    }

    private static long deadlineOf(Access access) {
        return access.kind().movesArm() ? access.piece().deadlineNanos() : Request.NEVER;
    }

    @Override
    public void completed(Access access, SchedulerView view, long now) {
        debt.completed(access, pace(view), now);
        pace(view).completed(access, view.inDrive().size(), now);
    }

    private DrivePace pace(SchedulerView view) {
        if (learnt == null) {
            learnt = new DrivePace(view.mechanics());
        }
        return learnt;
    }
}
