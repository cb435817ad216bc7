package io.duedisk.tools.capacity;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.simulate.Result;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Variation.By;
import java.util.List;
import java.util.Locale;

/**
 * The most that one policy carries.
 *
 * @param interval in the units of the amount
 * @param point at that amount; or, if none is within the target, at the one that came nearest
 * @param result the runs behind that point
 * @param curve for a plot, in order of amount; empty unless it was asked for
 */
public record Capacity(
        Variation variation,
        Limit limit,
        MissCurve.Interval interval,
        Point point,
        Result result,
        SlowReads slowReads,
        List<Point> curve) {
    /** What stops it from carrying more. */
    public enum Limit {
        MISSES,
        /** Its deadlines are met, but a queue would grow without bound. */
        BACKLOG,
        /** Its deadlines are met, but a class would fall below its floor. */
        FLOOR,
        /** It is within the target at the highest load that was tried. */
        NONE,
        /** It is within the target at no load. */
        NO_RATE,
        /** Its runs judged so few requests that the target would not allow even one miss. */
        TOO_FEW;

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
        return limit != Limit.NO_RATE && limit != Limit.TOO_FEW;
    }

    /** The rate, jobs or depth that was found; zero if there is none. */
    public double amount() {
        return exists() ? point.amount() : 0;
    }

    /** The requests a second of the classes that were raised: as found, or else as they came out at that amount. */
    public double rate() {
        return variation.by() == By.RATE || !exists()
                ? amount()
                : result.all().of(variation.classes()).iops();
    }

    /** What capacities are compared by. A depth is only a means to IOPS. */
    public double carried() {
        return variation.by() == By.DEPTH ? rate() : amount();
    }

    /** How far the interval reaches from the amount, on its longer side. */
    public double margin() {
        return Math.max(amount() - interval.low(), interval.high() - amount());
    }

    /** The classes that have no deadlines. */
    public List<String> backgroundClasses() {
        return result.classNames().stream()
                .filter(name -> !result.of(name).hasDeadlines())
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
