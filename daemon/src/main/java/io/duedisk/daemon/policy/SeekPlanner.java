package io.duedisk.daemon.policy;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.disk.DiskModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The planner for the paper's kind of disk, where a step's cost depends only on its two tracks: branch
 * and bound over the orders of a few feasible reads. Times are in average accesses from now.
 */
final class SeekPlanner implements Planner {
    static final int CLOSEST_READS = 6;

    /** The most plans tried after each first step. Tight deadlines end the search long before this. */
    private static final int PLANS_A_FIRST_STEP = 100;

    /**
     * Each read expected to arrive before a planned one starts takes this from its worth, and more if its slack is
     * short.
     */
    private static final double ARRIVAL_DISCOUNT = 0.13;

    private static final double SHORT_SLACK_RISK = 0.28;
    private static final double SHORT_SLACK = 2;

    /** A read with more time than this may well be met even if the plan leaves it out, so planning it is worth less. */
    static final double HORIZON = 5;

    /**
     * It is never worth less than this; and under overload, when there will be no later chance, it is worth a whole
     * one.
     */
    private static final double LEAST_URGENCY = 0.45;

    /** Row i holds the time to serve each read after read i; the last row, after the first step. */
    private final double[][] access;

    private final double[] due;
    private final double[] rest;
    private final double[] urgency;
    private final int firstStep;

    private final List<ReadPiece> reads;
    private final DiskModel disk;
    private final int head;
    private final double unitNanos;
    private final double readLoad;

    private double price;
    private int plansLeft;
    private double bestWorth;
    private @Nullable Piece best;

    SeekPlanner(
            SchedulerView view,
            List<ReadPiece> feasible,
            BacklogPrice backlog,
            double load,
            double priceOfTime,
            double overload) {
        firstStep = feasible.size();
        access = new double[firstStep + 1][firstStep];
        due = new double[firstStep];
        rest = new double[firstStep];
        urgency = new double[firstStep];
        reads = feasible;
        readLoad = load;
        disk = view.mechanics().layout();
        head = view.head();
        unitNanos = Math.max(1, disk.averageAccessNanos());
        bestWorth = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < reads.size(); i++) {
            due[i] = (reads.get(i).deadlineNanos() - view.nowNanos()) / unitNanos;
            rest[i] = view.restNanos(reads.get(i)) / unitNanos;
            urgency[i] = Math.max(
                    LEAST_URGENCY + (1 - LEAST_URGENCY) * overload, HORIZON / Math.max(HORIZON, due[i] - rest[i]));
        }
        for (int i = 0; i < reads.size(); i++) {
            fillRow(i, reads.get(i).track());
        }
        for (int i = 0; i < reads.size(); i++) {
            Piece read = reads.get(i);
            search(read, i, time(head, read.track()) + rest[i], urgency[i] + backlog.worthOfServing(read), priceOfTime);
        }
    }

    @Override
    public void tryFirst(Piece piece, double worth, double priceOfTime) {
        fillRow(firstStep, piece.track());
        search(piece, firstStep, time(head, piece.track()), worth, priceOfTime);
    }

    @Override
    public Piece bestFirstStep() {
        return requireNonNull(best);
    }

    private void search(Piece first, int row, double time, double worth, double priceOfTime) {
        double before = bestWorth;
        price = priceOfTime;
        plansLeft = PLANS_A_FIRST_STEP;
        extend(row, time, worth, ((1 << reads.size()) - 1) & ~(1 << row));
        if (bestWorth > before) {
            best = first;
        }
    }

    /** The plan so far ends with {@code last} at {@code time}; {@code unplanned} has a bit for each read not in it. */
    private void extend(int last, double time, double worth, int unplanned) {
        double net = worth - price * time;
        bestWorth = Math.max(bestWorth, net);
        double arrivals = readLoad * time;
        double mostEach = 1 - ARRIVAL_DISCOUNT * arrivals;
        if (--plansLeft <= 0 || net + Integer.bitCount(unplanned) * mostEach <= bestWorth) {
            return;
        }
        for (int others = unplanned; others != 0; others &= others - 1) {
            int next = Integer.numberOfTrailingZeros(others);
            double finish = time + access[last][next];
            if (finish <= due[next]) {
                double slack = (due[next] - finish) / SHORT_SLACK;
                double risk = SHORT_SLACK_RISK * arrivals / (1 + arrivals) / (1 + slack * slack);
                extend(next, finish, worth + urgency[next] * (mostEach - risk), unplanned & ~(1 << next));
            }
        }
    }

    private void fillRow(int row, int fromTrack) {
        for (int i = 0; i < reads.size(); i++) {
            access[row][i] = time(fromTrack, reads.get(i).track()) + rest[i];
        }
    }

    private double time(int fromTrack, int toTrack) {
        return disk.accessNanos(fromTrack, toTrack) / unitNanos;
    }
}
