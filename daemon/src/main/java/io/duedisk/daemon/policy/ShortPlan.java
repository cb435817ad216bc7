package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Chooses the next of a few reads from their addresses alone, by trying every order of the first three. A plan costs
 * the deadlines that it is likely to miss, and a price for its time. Costs are in deadlines, and times in average
 * accesses from now.
 */
final class ShortPlan {
    private static final int STEPS = 3;

    /** It weighs this many of the closest reads, the two most urgent, and two that are lost. */
    private static final int CLOSEST_READS = 5;

    /** What an average access takes from the reads still to come. */
    private static final double PRICE_OF_TIME = 0.33;

    /** What is added to that when the reads that it does not weigh would fill their budget. */
    private static final double PRICE_OF_A_CROWD = 1;

    /** The spread that the unknown angle gives one access: a revolution. */
    private static final double SPREAD = 0.7;

    /** Slack of this share of the reads' mean budget cuts the risk to a read that waits by a factor of e. */
    private static final double RISK_SCALE = 0.3;

    /** The share of that risk which a planned read still bears, as arrivals may go before it. */
    private static final double PUT_OFF_SHARE = 0.4;

    /** Serving a lost read saves about this many accesses later. */
    private static final double LOST_READ_WORTH = 1.1;

    /** It is worth this much more by the time that it must go. */
    private static final double OLD_AGE_WORTH = 0.3;

    private final List<Piece> reads;
    private final double price;

    /** Row i holds the time to serve each read after read i; the last row, from where the head is now. */
    private final double[][] access;

    private final double[] due;
    private final double[] riskNow;
    private final double riskScale;
    private double leastCost = Double.MAX_VALUE;
    private int best;

    private ShortPlan(List<Piece> reads, SchedulerView view, double slowness, double price) {
        this.reads = reads;
        this.price = price;
        int count = reads.size();
        Mechanics disk = view.mechanics();
        double unitNanos = Math.max(1, slowness * (double) disk.averageNanos());
        access = new double[count + 1][count];
        due = new double[count];
        riskNow = new double[count];
        double meanBudget = 0;
        for (int i = 0; i < count; i++) {
            ReadPiece read = (ReadPiece) reads.get(i);
            meanBudget += (double) read.budgetNanos() / unitNanos / count;
            due[i] = (double) (read.deadlineNanos() - view.nowNanos() - view.restNanos(read)) / unitNanos;
            Timing first = read.timing(disk, view.state(), view.nowNanos());
            access[count][i] = nanos(first, slowness) / unitNanos;
            for (int next = 0; next < count; next++) {
                access[i][next] = next == i
                        ? 0
                        : nanos(reads.get(next).timing(disk, first.state(), first.endNanos()), slowness) / unitNanos;
            }
        }
        riskScale = Math.max(1, RISK_SCALE * meanBudget);
        Arrays.setAll(riskNow, i -> Math.exp(-Math.max(0, due[i]) / riskScale));
    }

    /** A read with a deadline must be waiting. {@code crowding} is from 0 to 1. */
    static Piece firstOf(SchedulerView view, DrivePace pace, double crowding) {
        List<Piece> sample = view.sampleReads(CLOSEST_READS, 1);
        Optional.ofNullable(view.mostOverdueRead()).ifPresent(sample::add);
        List<Piece> reads = sample.stream().distinct().toList();
        double price = PRICE_OF_TIME + PRICE_OF_A_CROWD * crowding * crowding;
        return reads.size() == 1
                ? reads.get(0)
                : new ShortPlan(reads, view, pace.slowness(), price).search(view.nowNanos());
    }

    private static double nanos(Timing timing, double slowness) {
        return slowness * (double) (timing.serviceNanos() - timing.transferNanos()) + (double) timing.transferNanos();
    }

    private Piece search(long now) {
        int start = reads.size();
        int feasible = 0;
        for (int i = 0; i < start; i++) {
            feasible |= due[i] > access[start][i] - SPREAD / 2 ? 1 << i : 0;
        }
        for (int i = 0; i < start; i++) {
            double time = access[start][i];
            if ((feasible & (1 << i)) != 0) {
                extend(i, i, time, price * time + missChance(i, time, 1), feasible & ~(1 << i), 1);
            } else {
                double age = LateReads.age(reads.get(i), now);
                extend(i, i, time, price * (time - LOST_READ_WORTH) - OLD_AGE_WORTH * age * age, feasible, 0);
            }
        }
        return reads.get(best);
    }

    /** The plan so far ends with {@code last} at {@code time}; {@code unplanned} has a bit for each read not in it. */
    private void extend(int first, int last, double time, double cost, int unplanned, int steps) {
        if (unplanned == 0 || steps == STEPS) {
            double total = cost;
            double growth = Math.exp((time + 1) / riskScale);
            for (int left = unplanned; left != 0; left &= left - 1) {
                total += Math.min(1, riskNow[Integer.numberOfTrailingZeros(left)] * growth);
            }
            best = total < leastCost ? first : best;
            leastCost = Math.min(leastCost, total);
            return;
        }
        for (int left = unplanned; left != 0; left &= left - 1) {
            int next = Integer.numberOfTrailingZeros(left);
            double end = time + access[last][next];
            double miss = missChance(next, end, steps + 1);
            double putOff = PUT_OFF_SHARE * time / (time + 1) * Math.min(1, riskNow[next] * Math.exp(end / riskScale));
            double longer = cost + price * access[last][next] + miss + (1 - miss) * putOff;
            if (longer < leastCost) {
                extend(first, next, end, longer, unplanned & ~(1 << next), steps + 1);
            }
        }
    }

    private double missChance(int read, double end, int steps) {
        return Math.max(0, Math.min(1, 0.5 - (due[read] - end) / (SPREAD * Math.sqrt(steps))));
    }
}
