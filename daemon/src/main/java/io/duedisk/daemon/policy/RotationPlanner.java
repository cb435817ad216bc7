package io.duedisk.daemon.policy;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The planner for a drive whose accesses depend on when they start. A step's cost cannot be computed in advance there,
 * and a good order saves most of a revolution a step. So this is a beam search that asks the mechanics: it keeps the
 * few cheapest plans, and extends each by every read that it can still meet. Costs are in deadlines missed.
 *
 * <p>A read's <em>risk</em> is 1 when it has no slack left, and falls off exponentially with slack. A plan pays for its
 * time, for the risk of each read that it leaves out, and for a share of the risk of those that it puts off.
 */
final class RotationPlanner implements Planner {
    /** Together these bound a decision at about 1,000 accesses. */
    static final int CLOSEST_READS = 16;

    private static final int WIDTH = 8;
    private static final int DEPTH = 8;

    /** Arrivals will change the later steps, so each one's time counts this much less than the last's. */
    private static final double DISCOUNT = 0.8;

    /** Slack of this share of the reads' mean budget cuts the risk by a factor of e. */
    private static final double RISK_SCALE = 0.3;

    /** The share of its risk that a planned read still bears, if many arrivals are expected before its turn. */
    private static final double PUT_OFF_SHARE = 0.25;

    /** Keeps the sums of risks finite and exact enough, however long an access is beside the budgets. */
    private static final double MOST_EXPONENT = 25;

    /**
     * @param first null for the plan with no steps
     * @param unplanned a bit for each read that it leaves out
     * @param unplannedRisk the sum of their risks as they are now
     * @param cost that of its steps, and the risk at its end to the reads that it leaves out
     */
    private record Plan(
            @Nullable Piece first,
            DriveState state,
            long endNanos,
            int unplanned,
            double unplannedRisk,
            double stepsCost,
            double cost) {}

    /** A feasible read's next piece. It must end by {@code dueNanos}, to leave {@code restNanos} for the others. */
    private record Candidate(ReadPiece piece, long dueNanos, long restNanos, double risk, double worthIfFirst) {}

    private final Mechanics disk;
    private final long nowNanos;
    private final double unitNanos;
    private final double load;
    private final double priceOfTime;
    private final double riskScaleNanos;
    private final Candidate[] reads;
    private final Plan empty;
    private List<Plan> beam = new ArrayList<>();

    RotationPlanner(
            SchedulerView view, List<ReadPiece> feasible, BacklogPrice backlog, double load, double priceOfTime) {
        this.load = load;
        this.priceOfTime = priceOfTime;
        disk = view.mechanics();
        nowNanos = view.nowNanos();
        unitNanos = disk.averageNanos();
        double meanBudgetNanos = 0;
        for (ReadPiece read : feasible) {
            meanBudgetNanos += (double) (read.deadlineNanos() - read.queuedNanos()) / feasible.size();
        }
        riskScaleNanos = Math.max(unitNanos, RISK_SCALE * meanBudgetNanos);
        reads = new Candidate[feasible.size()];
        double totalRisk = 0;
        for (int i = 0; i < reads.length; i++) {
            ReadPiece read = feasible.get(i);
            long restNanos = view.restNanos(read);
            long dueNanos = read.deadlineNanos() - restNanos;
            reads[i] =
                    new Candidate(read, dueNanos, restNanos, 1 / riskGrowthBy(dueNanos), backlog.worthOfServing(read));
            totalRisk += reads[i].risk;
        }
        Arrays.sort(reads, Comparator.comparingLong(Candidate::dueNanos));
        empty = new Plan(null, view.state(), nowNanos, (1 << reads.length) - 1, totalRisk, 0, 0);
        if (reads.length > 0) {
            beam.add(empty);
        }
    }

    @Override
    public void tryFirst(Piece piece, double worth, double price) {
        Timing timing = piece.timing(disk, empty.state, nowNanos);
        long endNanos = timing.endNanos();
        double stepsCost = price * (double) (endNanos - nowNanos) / unitNanos - worth;
        double cost = stepsCost + riskAt(endNanos, empty.unplanned, empty.unplannedRisk);
        beam.add(new Plan(piece, timing.state(), endNanos, empty.unplanned, empty.unplannedRisk, stepsCost, cost));
    }

    @Override
    public Piece bestFirstStep() {
        double price = priceOfTime;
        for (int step = 0; step < Math.min(DEPTH, reads.length); step++) {
            List<Plan> longer = new ArrayList<>(WIDTH + 1);
            for (Plan plan : beam) {
                extend(plan, price, longer);
            }
            beam = longer;
            price *= DISCOUNT;
        }
        return requireNonNull(Collections.min(beam, Comparator.comparingDouble(Plan::cost)).first);
    }

    private void extend(Plan plan, double price, List<Plan> longer) {
        double arrivals = load * (double) (plan.endNanos - nowNanos) / unitNanos;
        double putOffShare = PUT_OFF_SHARE * arrivals / (1 + arrivals);
        boolean meetsAny = false;
        for (int left = plan.unplanned; left != 0; left &= left - 1) {
            Candidate read = reads[Integer.numberOfTrailingZeros(left)];
            Timing timing = read.piece.timing(disk, plan.state, plan.endNanos);
            // The core judges a long read more optimistically than this, and a plan always needs a first step.
            if (timing.endNanos() > read.dueNanos && plan.first != null) {
                continue;
            }
            meetsAny = true;
            long endNanos = timing.endNanos() + read.restNanos;
            double stepsCost = plan.stepsCost + price * (double) (endNanos - plan.endNanos) / unitNanos;
            if (plan.first == null) {
                stepsCost -= read.worthIfFirst;
            } else if (longer.size() == WIDTH && stepsCost >= longer.get(WIDTH - 1).cost) {
                continue;
            } else {
                stepsCost += putOffShare * read.risk * riskGrowthBy(timing.endNanos());
            }
            int unplanned = plan.unplanned & ~Integer.lowestOneBit(left);
            double risk = plan.unplannedRisk - read.risk;
            double cost = stepsCost + riskAt(endNanos, unplanned, risk);
            Piece first = plan.first == null ? read.piece : plan.first;
            keep(new Plan(first, timing.state(), endNanos, unplanned, risk, stepsCost, cost), longer);
        }
        if (!meetsAny) {
            // All that it leaves out are lost, and it pays for an average step, to stay comparable with longer plans.
            double stepsCost = plan.stepsCost + price;
            double cost = stepsCost + Integer.bitCount(plan.unplanned);
            keep(
                    new Plan(
                            plan.first, plan.state, plan.endNanos, plan.unplanned, plan.unplannedRisk, stepsCost, cost),
                    longer);
        }
    }

    /** Risks all grow by the same factor, so only the reads that are lost by then need looking at. */
    private double riskAt(long nanos, int unplanned, double riskNow) {
        int lost = 0;
        double ofTheRest = riskNow;
        for (int left = unplanned; left != 0; left &= left - 1) {
            Candidate read = reads[Integer.numberOfTrailingZeros(left)];
            if (read.dueNanos > nanos) {
                return lost + Math.max(0, ofTheRest) * riskGrowthBy(nanos);
            }
            lost++;
            ofTheRest -= read.risk;
        }
        return lost;
    }

    private double riskGrowthBy(long nanos) {
        return Math.exp(Math.min(MOST_EXPONENT, (double) (nanos - nowNanos) / riskScaleNanos));
    }

    /**
     * A plan that does the same reads as a cheaper one, and ends in the same place no sooner, would only crowd the
     * beam.
     */
    private static void keep(Plan plan, List<Plan> cheapestFirst) {
        int place = 0;
        for (; place < cheapestFirst.size() && cheapestFirst.get(place).cost <= plan.cost; place++) {
            Plan cheaper = cheapestFirst.get(place);
            if (cheaper.unplanned == plan.unplanned
                    && cheaper.state.track() == plan.state.track()
                    && cheaper.endNanos <= plan.endNanos) {
                return;
            }
        }
        cheapestFirst.add(place, plan);
        if (cheapestFirst.size() > WIDTH) {
            cheapestFirst.remove(WIDTH);
        }
    }
}
