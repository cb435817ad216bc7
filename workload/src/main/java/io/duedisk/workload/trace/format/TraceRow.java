package io.duedisk.workload.trace.format;

import io.duedisk.platform.text.ClassNames;
import java.math.BigDecimal;

/**
 * One request as a trace gives it, in nanoseconds and bytes.
 *
 * @param timeNanos from any origin; Windows' of 1601 overflows a long
 * @param budgetNanos {@link #UNSTATED} if the trace has none
 * @param serviceNanos as it was measured, or {@link #UNSTATED}
 */
public record TraceRow(
        long line,
        BigDecimal timeNanos,
        String device,
        boolean write,
        long offset,
        long length,
        long budgetNanos,
        String className,
        long serviceNanos) {
    public static final long UNSTATED = -1;

    TraceRow(long line, BigDecimal timeNanos, String device, boolean write, long offset, long length) {
        this(line, timeNanos, device, write, offset, length, UNSTATED, ClassNames.DEFAULT, UNSTATED);
    }
}
