package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;

/**
 * Our own policy. It tries each of a few candidates as the next access, plans the best order of reads after it, and
 * serves the candidate whose plan is worth the most. Worth is counted in deadlines met, less the price of the disk time
 * that the plan takes from requests still to come. So a lost read or a write is fitted in wherever it costs little. So
 * is work with no deadline, by its {@link BackgroundWorth}. {@link BacklogPrice} accounts for the requests that the
 * plan does not see.
 *
 * <p>The weights are empirical, and trade the number of misses against their lateness; docs/policies.md has the results
 * on the workloads that they were tuned on, and on others. Time is counted in average accesses, and rates in arrivals
 * an average access, so none of them depends on the disk.
 */
final class Lookahead implements Policy {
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

    private final LateReads lateReads = new LateReads();

    private final BackgroundWorth background;

    Lookahead(Tuning tuning) {
        background = new BackgroundWorth(tuning);
    }

    @Override
    public void completed(Access access, SchedulerView view, long now) {
        background.completed(access, view, now);
    }

    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        lateReads.note(view);
        SchedulerView.AwaitedWrite awaited = view.awaitedWrite();
        if (offered.size() == 1 && awaited == null) {
            return offered.oldest();
        }
        boolean rotates = view.mechanics().hasAngle();
        double accessSeconds = Math.max(1, view.mechanics().averageNanos()) / 1e9;
        double readLoad = Math.min(MOST_LOAD, view.readsPerSecond() * accessSeconds);
        double writeLoad = view.writesHaveDeadlines() ? Math.min(MOST_LOAD, view.writesPerSecond() * accessSeconds) : 0;
        double price = PRICE_OF_TIME * Math.max(LEAST_LOAD, readLoad + writeLoad);
        // A closed loop fills the buffer whatever is done, so giving up reads for it would buy nothing.
        double overflowRisk = view.writesCanMiss() ? Math.pow(RISK_A_FREE_FRAME, view.writeHeadroom()) : 0;
        double overflowPrice = OVERFLOW_COST * writeLoad * overflowRisk;

        Candidates candidates =
                Candidates.of(offered, view, rotates ? RotationPlanner.CLOSEST_READS : SeekPlanner.CLOSEST_READS);
        BacklogPrice backlog = new BacklogPrice(view, candidates.feasible(), SeekPlanner.HORIZON);
        double overload = Math.min(1, (double) view.lostReads() / OVERLOAD_LOST_READS);
        Planner planner = rotates
                ? new RotationPlanner(view, candidates.feasible(), backlog, readLoad, price + overflowPrice)
                : new SeekPlanner(view, candidates.feasible(), backlog, readLoad, price + overflowPrice, overload);
        double lostWorth = price * (LOST_READ_WORTH + LOST_READ_WORTH_IN_OVERLOAD * overload);
        for (Piece read : candidates.otherReads()) {
            planner.tryFirst(read, lostWorth + backlog.worthOfServing(read), price + overflowPrice);
        }
        Piece overdue = view.mostOverdueRead();
        if (overdue != null && lateReads.areRare()) {
            // Under many writes, the time that it takes would overflow the buffer.
            double forItsAge = lateReads.worthOfServing(overdue, view.nowNanos()) * Math.max(0, 1 - writeLoad);
            double worth = lostWorth + backlog.worthOfServing(overdue) + forItsAge;
            planner.tryFirst(overdue, worth, price + overflowPrice);
        }
        for (Piece write : candidates.writes()) {
            double worth = price + FREED_FRAME_WORTH * overflowRisk + backlog.worthOfServing(write);
            planner.tryFirst(write, worth, price + overflowPrice * RISK_A_FREE_FRAME);
        }
        for (Piece piece : candidates.background()) {
            double accesses = background.worthInAccesses(piece, view);
            if (accesses > 0) {
                planner.tryFirst(
                        piece, price * accesses + Math.min(0, backlog.worthOfServing(piece)), price + overflowPrice);
            }
        }
        if (awaited != null) {
            planner.tryFirst(awaited.piece(), price + urgency(awaited, view), price);
        }
        return planner.bestFirstStep();
    }

    /**
     * A whole deadline if one more access ahead of it would lose that, less with more slack, and none once it is lost.
     */
    private static double urgency(SchedulerView.AwaitedWrite write, SchedulerView view) {
        double slackNanos = (double) (write.deadlineNanos() - view.nowNanos() - view.reachNanos(write.piece()));
        return slackNanos < 0
                ? 0
                : 1 / Math.max(1, slackNanos / Math.max(1, view.mechanics().averageNanos()));
    }
}
