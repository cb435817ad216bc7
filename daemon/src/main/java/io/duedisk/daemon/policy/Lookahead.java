package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.SchedulerView;
import java.util.ArrayList;
import java.util.List;

/**
 * Our own policy. It tries each of a few candidates as the next access, plans the best order of reads after it, and
 * serves the candidate whose plan is worth the most. Worth is counted in deadlines met, less the price of the disk time
 * that the plan takes from requests still to come. So a lost read or a write is fitted in wherever it costs little.
 * {@link BacklogPrice} accounts for the requests that the plan does not see.
 *
 * <p>The weights are empirical, and trade the number of misses against their lateness; docs/policies.md has the results
 * on the workloads that they were tuned on, and on others. Time is counted in average accesses, and rates in arrivals
 * an average access, so none of them depends on the disk.
 */
final class Lookahead implements Policy {
    private static final int LOST_READS = 3;
    private static final int WRITES = 3;

    /** The oldest request is a candidate too, once it has used this much of max-wait. */
    private static final double OLD = 0.5;

    /** The deadlines that one access's worth of delay costs, at a load of 1. */
    private static final double PRICE_OF_TIME = 0.28;

    /**
     * A quiet or unknown load must still prefer the shorter seek, and a burst must not make every read look too costly.
     */
    private static final double LEAST_LOAD = 0.1;

    private static final double MOST_LOAD = 1.2;

    /** Serving a lost read now saves an access later; under overload it also saves a long wait. */
    private static final double LOST_READ_WORTH = 1.2;

    private static final double LOST_READ_WORTH_IN_OVERLOAD = 0.6;

    /** Overload is judged by the backlog of lost reads, and is complete at this many. */
    private static final int OVERLOAD_LOST_READS = 20;

    /** With a full buffer, one more write that arrives costs about this many misses, as it holds up those behind it. */
    private static final double OVERFLOW_COST = 3;

    private static final double FREED_FRAME_WORTH = 0.4;

    /** Each free frame halves the risk of an overflow. */
    private static final double RISK_A_FREE_FRAME = 0.5;

    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        SchedulerView.AwaitedWrite awaited = view.awaitedWrite();
        if (offered.size() == 1 && awaited == null) {
            return offered.oldest();
        }
        boolean rotates = view.mechanics().hasAngle();
        int closest = rotates ? RotationPlanner.CLOSEST_READS : SeekPlanner.CLOSEST_READS;
        double accessSeconds = Math.max(1, view.mechanics().averageNanos()) / 1e9;
        double readLoad = Math.min(MOST_LOAD, view.readsPerSecond() * accessSeconds);
        double writeLoad = Math.min(MOST_LOAD, view.writesPerSecond() * accessSeconds);
        double price = PRICE_OF_TIME * Math.max(LEAST_LOAD, readLoad + writeLoad);
        // A closed loop fills the buffer whatever is done, so giving up reads for it would buy nothing.
        double overflowRisk = view.hasClosedLoopWriter() ? 0 : Math.pow(RISK_A_FREE_FRAME, view.writeHeadroom());
        double overflowPrice = OVERFLOW_COST * writeLoad * overflowRisk;

        List<ReadPiece> feasible = new ArrayList<>();
        List<Piece> others = new ArrayList<>();
        for (Piece piece : view.sampleReads(closest, LOST_READS)) {
            ReadPiece read = (ReadPiece) piece;
            if (!view.canMeet(read)) {
                others.add(read);
            } else if (!hasPartOf(feasible, read)) {
                feasible.add(read);
            }
        }
        List<Piece> writes = view.writes().nearest(view.head(), WRITES);
        Piece oldest = offered.oldest();
        if (view.waitUsed(oldest) > OLD) {
            (oldest instanceof ReadPiece ? others : writes).add(oldest);
        }

        BacklogPrice backlog = new BacklogPrice(view, feasible, SeekPlanner.HORIZON);
        double overload = Math.min(1, (double) view.lostReads() / OVERLOAD_LOST_READS);
        Planner planner = rotates
                ? new RotationPlanner(view, feasible, backlog, readLoad, price + overflowPrice)
                : new SeekPlanner(view, feasible, backlog, readLoad, price + overflowPrice, overload);
        double lostWorth = price * (LOST_READ_WORTH + LOST_READ_WORTH_IN_OVERLOAD * overload);
        for (Piece lost : others) {
            planner.tryFirst(lost, lostWorth + backlog.worthOfServing(lost), price + overflowPrice);
        }
        for (Piece write : writes) {
            double worth = price + FREED_FRAME_WORTH * overflowRisk + backlog.worthOfServing(write);
            planner.tryFirst(write, worth, price + overflowPrice * RISK_A_FREE_FRAME);
        }
        if (awaited != null) {
            planner.tryFirst(awaited.piece(), price + urgency(awaited, view), price);
        }
        return planner.bestFirstStep();
    }

    /** A whole deadline if one more access ahead of it would lose that, less with more slack, and none once it is lost. */
    private static double urgency(SchedulerView.AwaitedWrite write, SchedulerView view) {
        double slackNanos = (double) (write.deadlineNanos() - view.nowNanos() - view.reachNanos(write.piece()));
        return slackNanos < 0
                ? 0
                : 1 / Math.max(1, slackNanos / Math.max(1, view.mechanics().averageNanos()));
    }

    private static boolean hasPartOf(List<ReadPiece> pieces, ReadPiece read) {
        for (ReadPiece piece : pieces) {
            if (piece.isPartOfSameReadAs(read)) {
                return true;
            }
        }
        return false;
    }
}
