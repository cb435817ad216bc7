package io.duedisk.workload;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import java.util.SplittableRandom;

/** The time that a request may take, drawn uniformly from this range. */
public record Budget(long minNanos, long maxNanos) {
    public static final Budget NONE = fixed(Durations.NEVER);

    public static Budget fixed(long nanos) {
        return new Budget(nanos, nanos);
    }

    /** {@code 50ms}, {@code 30ms..120ms} or {@code none}. */
    public static Budget parse(String text) {
        if (text.strip().equalsIgnoreCase("none")) {
            return NONE;
        }
        String[] ends = text.split("\\.\\.", 2);
        Budget budget = new Budget(Durations.parseNanos(ends[0]), Durations.parseNanos(ends[ends.length - 1]));
        if (budget.minNanos > budget.maxNanos) {
            throw new BadInputException(Printable.quote(text) + " runs backwards; give the smaller time first");
        }
        return budget;
    }

    /** Always takes one draw, so that changing a deadline changes no other random choice. */
    public long drawNanos(SplittableRandom random) {
        return minNanos + (long) (random.nextDouble() * (maxNanos - minNanos));
    }

    /** To three significant digits, for display. */
    public Budget rounded() {
        return new Budget((long) Numbers.round((double) minNanos, 3), (long) Numbers.round((double) maxNanos, 3));
    }

    /** As {@link #parse} reads it. */
    public String label() {
        if (equals(NONE)) {
            return "none";
        }
        return Durations.format(minNanos) + (minNanos == maxNanos ? "" : ".." + Durations.format(maxNanos));
    }
}
