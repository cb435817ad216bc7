package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Decision;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.daemon.policy.DriveRoom.Margin;
import org.jspecify.annotations.Nullable;

/**
 * Our policy for a real drive, whose angle it never sees. A drive's firmware orders its queue well but ignores
 * deadlines, and a command cannot be called back; so this decides what to let in, and when. The idea is from M.
 * Stanovich, T. Baker and A. Wang, "Throttling on-disk schedulers to meet soft-real-time requirements" (RTAS 2008).
 *
 * <p>Where the tightest budget is only a few accesses long, or the drive has no queue, reads go one at a time, as a
 * {@link ShortPlan} says. Otherwise they go in order of deadline, for as long as there is {@link DriveRoom}. Work with
 * no deadline gets the slack that the reads can spare, as far as its {@link BackgroundShare} allows.
 */
final class PacedEdf implements Policy {
    /** With a budget of fewer accesses, planning by address meets more deadlines than the firmware's order does. */
    private static final double FEW_ACCESSES = 9.3;

    /** Firmware that ages its queue has a short tail. Only loose reads, which gather in the host, let a plan beat it. */
    private static final double FEW_ACCESSES_IF_AGEING = 6.5;

    /** One command in service, and two to choose from. */
    private static final int LEAST_DEPTH_TO_REORDER = 3;

    /** More mean overload, in which serving the oldest first would only make others late. */
    private static final int FEW_LATE_READS = 10;

    /** With no more frames than this to spare, a write goes at once. */
    private static final int LEAST_HEADROOM = 2;

    private static final Margin FOR_A_LATE_READ = new Margin(0.5, 0.65);

    private static final Margin FOR_BACKGROUND = new Margin(0.75, 0.75);

    /** A stream that has the arm costs no seek, so it runs in long bursts. */
    private static final Margin FOR_A_STREAM = new Margin(0.5, 1.2);

    /** Background work goes closest first, until some has waited this long. */
    private static final long BACKGROUND_EXPIRE_NANOS = 1_000_000_000;

    private static final Decision WAIT = new Decision.Hold(Request.NEVER);

    private final TightestBudget tightest = new TightestBudget();
    private final BackgroundShare backgroundShare;
    private @Nullable DriveRoom learnt;
    private long lastSentEnd = -1;

    PacedEdf(Tuning tuning) {
        backgroundShare = new BackgroundShare(tuning, tightest);
    }

    @Override
    public Decision choose(Pool offered, SchedulerView view) {
        Piece urgent = view.mostUrgentFeasibleRead();
        if (urgent != null) {
            tightest.note(urgent);
        }
        Piece pressing = cannotWait(urgent, view);
        Decision decision = pressing != null ? pressing : paced(urgent, view);
        if (decision instanceof Piece piece) {
            lastSentEnd = piece.end();
        }
        return decision;
    }

    /** A write that is about to miss, or a late read that has waited long enough. */
    private static @Nullable Piece cannotWait(@Nullable Piece urgent, SchedulerView view) {
        SchedulerView.AwaitedWrite awaited = view.awaitedWrite();
        if (awaited != null && (urgent == null || awaited.deadlineNanos() < urgent.deadlineNanos())) {
            return awaited.piece();
        } else if (view.writesCanMiss()
                && view.writeHeadroom() <= LEAST_HEADROOM
                && !view.writes().isEmpty()) {
            return view.writes().closest(view.head());
        }
        Piece late = view.mostOverdueRead();
        return late != null && LateReads.age(late, view.nowNanos()) >= 1 && view.lostReads() < FEW_LATE_READS
                ? late
                : null;
    }

    private Decision paced(@Nullable Piece urgent, SchedulerView view) {
        Piece background = view.lostReads() == 0 ? nextBackground(view) : null;
        if (background != null && canSpareTimeFor(background, urgent, view)) {
            return background;
        }
        Piece read = urgent != null ? urgent : view.mostOverdueRead();
        if (read != null) {
            return readWithDeadline(read, urgent == null, view);
        }
        // The drive reports nothing as it writes its cache out, so ask again about once an access.
        DriveRoom room = room(view);
        long nanos = Math.min(room.writeOutNanos(view.nowNanos()), (long) room.pace.accessNanos());
        return nanos == 0 ? WAIT : new Decision.Hold(view.nowNanos() + nanos);
    }

    private Decision readWithDeadline(Piece first, boolean late, SchedulerView view) {
        DriveRoom room = room(view);
        boolean idle = view.inDrive().isEmpty();
        boolean tight = tightest.isTight(first);
        double crowding = tight ? 0 : Math.min(1, backlogNanos(view) / (double) first.budgetNanos());
        double few = room.pace.agesItsQueue() && !tightest.hasLooser() ? FEW_ACCESSES_IF_AGEING : FEW_ACCESSES;
        if (view.queueDepth() < LEAST_DEPTH_TO_REORDER || tightest.nanos() < few * room.pace.accessNanos()) {
            return idle ? ShortPlan.firstOf(view, room.pace, crowding) : WAIT;
        }
        Margin margin = late ? FOR_A_LATE_READ : tight ? forATightRead(room) : forALooseRead(crowding);
        return idle || room.allows(room.drainNanos(first, view), margin, view) ? first : WAIT;
    }

    /** A drive that is kept waiting gets slower, so only one that may pass a read over is held back for it. */
    private static Margin forATightRead(DriveRoom room) {
        return new Margin(room.pace.agesItsQueue() ? 0 : 0.25, 1.5);
    }

    /** It leaves more room for tight reads, until its own kind crowd their budget. */
    private static Margin forALooseRead(double crowding) {
        return new Margin(0.12, 0.43 + 1.15 * crowding);
    }

    /** Reads and writes that can wait take turns by age. */
    private static @Nullable Piece nextBackground(SchedulerView view) {
        Pool reads = view.backgroundReads();
        Pool writes = view.writes();
        Pool pool =
                writes.isEmpty() || (!reads.isEmpty() && reads.oldest().isOlderThan(writes.oldest())) ? reads : writes;
        if (pool.isEmpty()) {
            return null;
        }
        Piece oldest = pool.oldest();
        return view.nowNanos() - oldest.queuedNanos() > BACKGROUND_EXPIRE_NANOS
                ? oldest
                : view.firstOfRun(pool.closest(view.head()), pool);
    }

    private boolean canSpareTimeFor(Piece background, @Nullable Piece urgent, SchedulerView view) {
        DriveRoom room = room(view);
        boolean write = !(background instanceof ReadPiece);
        boolean cacheIsBehind = write && room.writeOutNanos(view.nowNanos()) > 0;
        if (urgent == null && view.inDrive().isEmpty() && !cacheIsBehind) {
            return true;
        }
        // Holding back writes that have deadlines would only fill the buffer, which then forces them on the reads.
        double share = write && view.writesCanMiss() ? 1 : backgroundShare.get();
        // An access is added for a read that arrives meanwhile.
        double drainNanos = room.drainNanos(background, view) + room.pace.accessNanos();
        Margin margin = background.offset() == lastSentEnd ? FOR_A_STREAM : FOR_BACKGROUND;
        double slackNanos =
                urgent == null ? Double.POSITIVE_INFINITY : (double) (urgent.deadlineNanos() - view.nowNanos());
        return room.allows(drainNanos, margin.loosenedBy(share), view)
                && share * slackNanos >= drainNanos + backlogNanos(view);
    }

    /** How long the waiting reads that have deadlines would take, one at a time. */
    private double backlogNanos(SchedulerView view) {
        return view.readsWithDeadlines() * room(view).pace.accessNanos();
    }

    @Override
    public void completed(Access access, SchedulerView view, long now) {
        tightest.fade();
        backgroundShare.completed(access, view, now);
        room(view).completed(access, view, now);
    }

    /** A policy is made before it is shown a disk, and a daemon serves one disk for all its life. */
    private DriveRoom room(SchedulerView view) {
        if (learnt == null) {
            learnt = new DriveRoom(view.mechanics(), tightest);
        }
        return learnt;
    }
}
