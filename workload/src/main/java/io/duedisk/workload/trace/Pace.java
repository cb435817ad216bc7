package io.duedisk.workload.trace;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;

/**
 * When a trace's requests arrive: at their own times divided by {@code speed}, or {@code evenGapNanos} apart if the
 * trace has no times to stretch.
 */
public record Pace(double speed, double evenGapNanos) {
    public static Pace atSpeed(Trace trace, double speed) {
        return new Pace(speed, 0).checked(trace);
    }

    public static Pace atRate(Trace trace, double perSecond) {
        double gapNanos = 1e9 / perSecond;
        return trace.durationNanos() == 0
                ? new Pace(1, gapNanos).checked(trace)
                : atSpeed(trace, trace.durationNanos() / (gapNanos * (trace.requests() - 1)));
    }

    private Pace checked(Trace trace) {
        if (durationNanos(trace) > Durations.LONGEST_NANOS) {
            throw new BadInputException("the replay would last over ten years; raise --speed or --rate");
        }
        return this;
    }

    long timeNanos(long index, long traceNanos) {
        return Math.round(traceNanos / speed + index * evenGapNanos);
    }

    long durationNanos(Trace trace) {
        return timeNanos(trace.requests() - 1, trace.durationNanos());
    }
}
