package io.duedisk.tools.score;

import io.duedisk.disk.Status;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Arrival;

/** How many requests of one kind there were, and what became of them. */
public record Count(
        long total, long withDeadline, long missed, long dropped, long served, long servedBytes, Lateness lateness) {
    static final Count ZERO = new Count(0, 0, 0, 0, 0, 0, Lateness.NONE);

    Count plus(Verdict verdict) {
        Arrival request = verdict.request();
        boolean isServed = verdict.isServed();
        return new Count(
                total + 1,
                withDeadline + (request.hasDeadline() ? 1 : 0),
                missed + (verdict.missed() ? 1 : 0),
                dropped + (verdict.status() == Status.DROPPED ? 1 : 0),
                served + (isServed ? 1 : 0),
                servedBytes + (isServed ? request.length() : 0),
                isServed && verdict.missed()
                        ? lateness.plus(verdict.latencyNanos() - request.budgetNanos())
                        : lateness);
    }

    Count plus(Count other) {
        return new Count(
                total + other.total,
                withDeadline + other.withDeadline,
                missed + other.missed,
                dropped + other.dropped,
                served + other.served,
                servedBytes + other.servedBytes,
                lateness.plus(other.lateness));
    }

    /** Of those that had a deadline. */
    public double missedPercent() {
        return withDeadline == 0 ? 0 : 100.0 * missed / withDeadline;
    }

    /** The misses in words, with what they are a share of. */
    public String describeMisses() {
        if (withDeadline == 0) {
            return "none with a deadline";
        }
        String share = withDeadline == total ? "%)" : "% of the " + withDeadline + " with a deadline)";
        return missed + " missed (" + Numbers.format(missedPercent(), 1) + share;
    }
}
