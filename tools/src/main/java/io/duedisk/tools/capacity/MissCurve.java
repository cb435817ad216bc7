package io.duedisk.tools.capacity;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One policy's misses against the rate. Between two points it is taken to be a power law, as it nearly is. */
public record MissCurve(List<Point> points, MissTarget target) {
    /**
     * The misses at one rate, of the class that misses most.
     *
     * @param margin half the width of their 95% confidence interval
     * @param fallsBehind whether any class's queue grows without bound
     */
    public record Point(double rate, String className, double missedPercent, double margin, boolean fallsBehind) {
        boolean isWithin(MissTarget target) {
            return !fallsBehind && isUnder(target);
        }

        /** By its misses alone. */
        public boolean isUnder(MissTarget target) {
            return missedPercent <= target.percent();
        }

        double least() {
            return Math.max(0, missedPercent - margin);
        }

        double most() {
            return missedPercent + margin;
        }
    }

    /** Near full load, runs of this length cannot place the rate at which a queue starts to grow any closer. */
    private static final double GROWTH_MARGIN = 0.03;

    /** Where the line between two rates' misses reaches {@code percent}, as a share of the way from the first. */
    static double crossing(double fromPercent, double toPercent, double percent) {
        // Without it, a rate that missed nothing would lie infinitely far down.
        double floor = percent / 20;
        double share = Math.log((percent + floor) / (fromPercent + floor))
                / Math.log((toPercent + floor) / (fromPercent + floor));
        return Double.isNaN(share) ? 0.5 : Math.max(0, Math.min(1, share));
    }

    static double between(double fromRate, double toRate, double share) {
        return fromRate * Math.pow(toRate / fromRate, share);
    }

    /**
     * Half the width of a 95% confidence interval about the named rate. The capacity is no lower than where the upper
     * ends of the misses' intervals reach the target, and no higher than where their lower ends do.
     */
    double margin(Point named) {
        int at = points.indexOf(named);
        return Math.max(named.rate() - lowerEnd(at), upperEnd(at) - named.rate());
    }

    private double lowerEnd(int named) {
        for (int i = named; i >= 0; i--) {
            if (points.get(i).most() <= target.percent()) {
                return i == named ? points.get(i).rate() : reach(points.get(i), points.get(i + 1), Point::most);
            }
        }
        return 0;
    }

    private double upperEnd(int named) {
        for (int i = named + 1; i < points.size(); i++) {
            Point point = points.get(i);
            if (point.least() > target.percent()) {
                return reach(points.get(i - 1), point, Point::least);
            } else if (point.fallsBehind()) {
                return point.rate() * (1 + GROWTH_MARGIN);
            }
        }
        return points.get(points.size() - 1).rate();
    }

    private double reach(Point from, Point to, ToDoubleFunction<Point> misses) {
        return between(
                from.rate(),
                to.rate(),
                crossing(misses.applyAsDouble(from), misses.applyAsDouble(to), target.percent()));
    }
}
