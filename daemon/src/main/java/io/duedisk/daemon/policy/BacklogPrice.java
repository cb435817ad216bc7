package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.SchedulerView;
import java.util.List;

/**
 * Accounts for the queued requests that {@link Lookahead}'s plan does not include. A plan sees a few reads, so near
 * saturation it would spend on them the disk time that the rest need. This adds a price for the time to reach the first
 * step, which turns the choice smoothly into shortest access first. It knows nothing of how plans are searched.
 *
 * <p>Worth is in deadlines met, time in average accesses, and load in arrivals an average access.
 */
final class BacklogPrice {
    /** About the most that a disk sustains by ordering its queue. An estimate above it is a burst. */
    private static final double MOST_LOAD = 1.6;

    /** The price of time rises with this power of the load: slowly below 1, and steeply above it. */
    private static final int LOAD_POWER = 4;

    /**
     * The price of time when the oldest request reaches max-wait. The core then serves overdue requests first, at the
     * cost of long seeks.
     */
    private static final double PRICE_AT_MAX_WAIT = 1;

    /** What is added to that price when the reads that can be met would fill their whole budget. */
    private static final double PRICE_OF_A_CROWD = 30;

    /** What it is worth to serve a piece just before the core would have to. */
    private static final double OLD_AGE_WORTH = 0.2;

    /** In accesses. With the buffer full, a write goes even if it is this much further, or all behind it would miss. */
    private static final double FULL_BUFFER_LEAD = 1;

    /** With more frames free than this, a write waits for others to gather near it, unless it is much the nearer. */
    private static final int SPARE_FRAMES = 3;

    /** It also waits if more writes than this are waiting for frames: the next ones will miss whatever is done. */
    private static final int HOPELESS_LINE = 10;

    private static final double WAITING_WRITE_HANDICAP = 0.6;

    private final SchedulerView view;
    private final double unitNanos;
    private final double priceOfTime;

    /** {@code feasible} is a sample of the reads that can be met, and {@code horizon} how far ahead a plan sees. */
    BacklogPrice(SchedulerView view, List<ReadPiece> feasible, double horizon) {
        this.view = view;
        unitNanos = Math.max(1, view.mechanics().averageNanos());
        // A closed loop sends more when it is served faster, so its writes are no backlog.
        double writesPerSecond = !view.writesCanMiss() ? 0 : view.writesPerSecond();
        double load = Math.min(MOST_LOAD, (view.readsPerSecond() + writesPerSecond) * unitNanos / 1e9);
        double pressure = age(view.readsAndWrites().oldest())
                * (PRICE_AT_MAX_WAIT + PRICE_OF_A_CROWD * crowding(feasible, horizon));
        priceOfTime = pressure == 0 ? 0 : pressure * Math.pow(load, LOAD_POWER);
    }

    /** To be added to the worth of every plan that begins with {@code first}. */
    double worthOfServing(Piece first) {
        double worth = OLD_AGE_WORTH * age(first);
        return priceOfTime == 0 ? worth : worth + priceOfTime * (lead(first) - view.reachNanos(first) / unitNanos);
    }

    /** How much nearer than it is a piece counts. */
    private double lead(Piece piece) {
        if (piece instanceof ReadPiece || !view.writesCanMiss()) {
            return 0;
        }
        int free = view.writeHeadroom();
        if (free > SPARE_FRAMES || view.writesWaiting() > HOPELESS_LINE) {
            return -WAITING_WRITE_HANDICAP;
        }
        return free == 0 ? FULL_BUFFER_LEAD : 0;
    }

    /** From 0 to 1, and small until max-wait is near. */
    private double age(Piece piece) {
        double used = view.waitUsed(piece);
        return used * used;
    }

    /** From 0 to 1: how far the queued reads fill their budgets, in so far as those reach past the horizon. */
    private double crowding(List<ReadPiece> feasible, double horizon) {
        double budget = 0;
        for (ReadPiece read : feasible) {
            budget += (read.deadlineNanos() - read.queuedNanos()) / unitNanos / feasible.size();
        }
        if (budget <= horizon) {
            return 0;
        }
        double filled = Math.min(1, (view.reads().size() - view.lostReads()) / budget);
        return Math.sqrt(1 - horizon / budget) * filled * filled * filled;
    }
}
