package io.duedisk.tools.capacity;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One policy's misses against the load. Between two points it is taken to be a power law, as it nearly is. */
public record MissCurve(List<Point> points, Target target) {
    /**
     * How one amount of load fared.
     *
     * @param className the class that misses most, which the misses, their margin and the count are of
     * @param ofFlushes whether they are of its flushes, and not of its reads and writes
     * @param margin half the width of the 95% confidence interval of its misses
     * @param judged its requests that had a deadline
     * @param fallsBehind whether any class's queue grows without bound
     * @param floorMultiple of the class that is furthest below its floor, its bandwidth over that floor
     */
    public record Point(
            double amount,
            String className,
            boolean ofFlushes,
            double missedPercent,
            double margin,
            long judged,
            boolean fallsBehind,
            double floorMultiple) {
        boolean isWithin(Target target) {
            return !fallsBehind && keepsFloors() && isUnder(target);
        }

        public boolean keepsFloors() {
            return floorMultiple >= 1;
        }

        /** By its misses alone. */
        public boolean isUnder(Target target) {
            return missedPercent <= target.percent();
        }

        double least() {
            return Math.max(0, missedPercent - margin);
        }

        double most() {
            return missedPercent + margin;
        }
    }

    /** A 95% confidence interval about a capacity. */
    public record Interval(double low, double high) {}

    /** Runs of this length cannot place the load at which a queue starts to grow, or a floor is lost, any closer. */
    private static final double GROWTH_MARGIN = 0.03;

    /** Where the line between two loads' misses reaches {@code percent}, as a share of the way from the first. */
    static double crossing(double fromPercent, double toPercent, double percent) {
        // Without it, a load that missed nothing would lie infinitely far down.
        double floor = percent / 20;
        double share = Math.log((percent + floor) / (fromPercent + floor))
                / Math.log((toPercent + floor) / (fromPercent + floor));
        return Double.isNaN(share) ? 0.5 : Math.max(0, Math.min(1, share));
    }

    static double between(double from, double to, double share) {
        return from * Math.pow(to / from, share);
    }

    /**
     * The capacity is no lower than where the upper
     * ends of the misses' intervals reach the target, and no higher than where their lower ends do.
     */
    Interval interval(Point named) {
        int at = points.indexOf(named);
        double low =
                named.amount() / (at + 1 < points.size() && !points.get(at + 1).keepsFloors() ? 1 + GROWTH_MARGIN : 1);
        return new Interval(Math.min(low, lowerEnd(at)), upperEnd(at));
    }

    private double lowerEnd(int named) {
        for (int i = named; i >= 0; i--) {
            if (points.get(i).most() <= target.percent()) {
                return i == named ? points.get(i).amount() : reach(points.get(i), points.get(i + 1), Point::most);
            }
        }
        return 0;
    }

    private double upperEnd(int named) {
        for (int i = named + 1; i < points.size(); i++) {
            Point point = points.get(i);
            if (point.least() > target.percent()) {
                return reach(points.get(i - 1), point, Point::least);
            } else if (point.fallsBehind() || !point.keepsFloors()) {
                return point.amount() * (1 + GROWTH_MARGIN);
            }
        }
        return points.get(points.size() - 1).amount();
    }

    private double reach(Point from, Point to, ToDoubleFunction<Point> misses) {
        return between(
                from.amount(),
                to.amount(),
                crossing(misses.applyAsDouble(from), misses.applyAsDouble(to), target.percent()));
    }
}
