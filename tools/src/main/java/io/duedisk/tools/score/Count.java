package io.duedisk.tools.score;

import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Arrival;
import java.util.List;

/** How many requests of one kind there were, and what became of them. */
public record Count(long total, long withDeadline, long missed, long served, long servedBytes) {
    static final Count ZERO = new Count(0, 0, 0, 0, 0);

    static Count of(Verdict verdict) {
        Arrival request = verdict.request();
        int served = verdict.isServed() ? 1 : 0;
        return new Count(
                1, request.hasDeadline() ? 1 : 0, verdict.missed() ? 1 : 0, served, (long) served * request.length());
    }

    Count plus(Count other) {
        return new Count(
                total + other.total,
                withDeadline + other.withDeadline,
                missed + other.missed,
                served + other.served,
                servedBytes + other.servedBytes);
    }

    /** Of those that had a deadline. */
    public double missedPercent() {
        return withDeadline == 0 ? 0 : 100.0 * missed / withDeadline;
    }

    /** Over several runs. One that judged nothing is left out, as it is no run with 0% missed. */
    public static Estimate missedPercent(List<Count> runs) {
        List<Count> judged = runs.stream().filter(run -> run.withDeadline > 0).toList();
        return Estimate.of((judged.isEmpty() ? runs : judged).stream().mapToDouble(Count::missedPercent));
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
