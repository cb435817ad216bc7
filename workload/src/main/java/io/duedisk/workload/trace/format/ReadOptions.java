package io.duedisk.workload.trace.format;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What the user said about how a trace is written; each is null if left to be worked out. */
public record ReadOptions(
        @Nullable TraceFormat format,
        @Nullable BigDecimal timeUnitNanos,
        @Nullable TableLayout columns,
        @Nullable Character decimalMark) {

    /** Naming the columns states the format too. */
    public ReadOptions {
        format = columns != null ? TraceFormat.COLUMNS : format;
    }
}
