package io.duedisk.tools.trace;

import org.jspecify.annotations.Nullable;

/** What the user said about a trace; each is null if left to be worked out. */
public record Hints(
        @Nullable TraceFormat format,
        @Nullable Long timeUnitNanos,
        @Nullable Layout columns,
        @Nullable Character decimalMark) {
    public static final Hints NONE = new Hints(null, null, null, null);
}
