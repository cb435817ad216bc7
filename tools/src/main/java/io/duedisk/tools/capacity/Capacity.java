package io.duedisk.tools.capacity;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.simulate.Result;
import java.util.List;
import java.util.Locale;

/**
 * The most that one policy carries.
 *
 * @param margin half the width of the rate's 95% confidence interval
 * @param point at that rate; or, if none is within the target, at the lowest that was tried
 * @param result the runs behind that point
 * @param curve for a plot, in order of rate; empty unless it was asked for
 */
public record Capacity(Limit limit, double margin, Point point, Result result, SlowReads slowReads, List<Point> curve) {
    /** What stops it from carrying more. */
    public enum Limit {
        MISSES,
        /** Its deadlines are met, but a queue would grow without bound. */
        BACKLOG,
        /** It is within the target at the highest rate that was tried. */
        NONE,
        /** It is within the target at no rate. */
        NO_RATE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The reads that would have missed with no wait at all, as their own accesses took longer than their deadline. */
    public record SlowReads(long count, long shortestBudgetNanos, long longestServiceNanos) {
        static final SlowReads NONE = new SlowReads(0, Long.MAX_VALUE, 0);

        SlowReads plus(SlowReads other) {
            return new SlowReads(
                    count + other.count,
                    Math.min(shortestBudgetNanos, other.shortestBudgetNanos),
                    Math.max(longestServiceNanos, other.longestServiceNanos));
        }
    }

    public boolean exists() {
        return limit != Limit.NO_RATE;
    }

    /** In requests a second; zero if no rate is within the target. */
    public double rate() {
        return exists() ? point.rate() : 0;
    }

    /** The classes that have no deadlines. */
    public List<String> backgroundClasses() {
        return result.classNames().stream()
                .filter(name -> !result.hasDeadlines(name))
                .toList();
    }

    public double backgroundMegabytesPerSecond() {
        return backgroundClasses().stream()
                .mapToDouble(result::megabytesPerSecond)
                .sum();
    }

    public Settings settings() {
        return result.settings();
    }
}
