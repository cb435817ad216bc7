package io.duedisk.workload.trace.format;

import io.duedisk.platform.text.ClassNames;
import java.math.BigDecimal;

/**
 * One request as a trace gives it, in nanoseconds and bytes.
 *
 * @param timeNanos from any origin; Windows' of 1601 overflows a long
 * @param budgetNanos {@link #UNSTATED} if the trace has none
 */
public record Row(
        long line,
        BigDecimal timeNanos,
        String device,
        boolean write,
        long offset,
        long length,
        long budgetNanos,
        String className) {
    public static final long UNSTATED = -1;

    Row(long line, BigDecimal timeNanos, String device, boolean write, long offset, long length) {
        this(line, timeNanos, device, write, offset, length, UNSTATED, ClassNames.DEFAULT);
    }
}
