package io.duedisk.workload.trace;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.trace.format.TraceRow;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Turns the times of a file's rows into nanoseconds from the first row, which need not be the earliest. */
final class TraceClock {
    private static final BigDecimal TOO_LONG_NANOS = BigDecimal.valueOf(Durations.LONGEST_NANOS + 1);

    private final TraceText text;
    private @Nullable BigDecimal originNanos;
    private long earliestNanos;
    private long latestNanos;
    private boolean wholeSeconds = true;
    private long late;
    private long mostLateNanos;
    private long mostLateLine;

    TraceClock(TraceText text) {
        this.text = text;
    }

    long timeNanos(TraceRow row) {
        if (originNanos == null) {
            originNanos = row.timeNanos();
            wholeSeconds = originNanos
                            .remainder(BigDecimal.valueOf(SpreadRequests.SECOND_NANOS))
                            .signum()
                    == 0;
        }
        BigDecimal elapsed = row.timeNanos().subtract(originNanos);
        long nanos = elapsed.min(TOO_LONG_NANOS)
                .max(TOO_LONG_NANOS.negate())
                .setScale(0, RoundingMode.HALF_UP)
                .longValue();
        if (nanos < latestNanos) {
            late++;
            if (latestNanos - nanos > mostLateNanos) {
                mostLateNanos = latestNanos - nanos;
                mostLateLine = row.line();
            }
        }
        earliestNanos = Math.min(earliestNanos, nanos);
        latestNanos = Math.max(latestNanos, nanos);
        if (latestNanos - earliestNanos > Durations.LONGEST_NANOS) {
            throw text.error(row.line(), "this request is over ten years from another; check its time and the unit");
        }
        wholeSeconds &= nanos % SpreadRequests.SECOND_NANOS == 0;
        return nanos;
    }

    /** Whether the times look rounded. A file with no times at all has zero for each. */
    boolean isInWholeSeconds() {
        return wholeSeconds && originNanos != null && (originNanos.signum() != 0 || latestNanos > earliestNanos);
    }

    void remarkOnOrder(Remarks remarks) {
        if (late > 0) {
            remarks.note("put " + late + " requests back in time order, line " + mostLateLine + " the furthest, by "
                    + Durations.format(mostLateNanos));
        }
        if (2 * mostLateNanos > latestNanos - earliestNanos && mostLateNanos > 10 * SpreadRequests.SECOND_NANOS) {
            remarks.warn("time goes far back at line " + mostLateLine
                    + "; if the file is several captures joined, they now overlap");
        }
    }
}
