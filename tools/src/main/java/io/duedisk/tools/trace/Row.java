package io.duedisk.tools.trace;

import java.math.BigDecimal;

/**
 * One request as a trace gives it, in nanoseconds and bytes.
 *
 * @param timeNanos from any origin; Windows' of 1601 overflows a long
 * @param budgetNanos {@link #UNSTATED} if the trace has none
 */
record Row(long line, BigDecimal timeNanos, String device, boolean write, long offset, long length, long budgetNanos) {
    static final long UNSTATED = -1;
}
