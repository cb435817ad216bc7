package io.duedisk.workload.trace.format;

import java.util.Locale;
import java.util.function.Predicate;

/**
 * One column of a {@link TableLayout}.
 *
 * @param name in a header, or a number from 1
 * @param typical whether a cell is like those that the format has here, which identifies a file with no header
 * @param optional whether a header may lack it
 */
record Column(String name, Field field, Predicate<String> typical, boolean optional) {
    /** What a column holds. */
    enum Field {
        TIME,
        /** In place of a time: the completion, from which the arrival is {@link #LATENCY} and {@link #QUEUED} back. */
        END,
        /** In ms, from the issue to the completion. */
        LATENCY,
        /** In ms, the wait in Linux before the issue. */
        QUEUED,
        OP,
        OFFSET,
        LENGTH,
        /** Several columns may name a device together. */
        DEVICE,
        DEADLINE,
        CLASS,
        /** In place of a time, where one request was outstanding: the wait since the previous one completed. */
        IDLE,
        SERVICE,
        /** It may have spaces in it, even where spaces separate the cells. */
        PROCESS,
        UNUSED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Keeps only letters and digits, so that "Time (ms)" matches time_ms. */
    static String simplify(String name) {
        StringBuilder simple = new StringBuilder();
        name.codePoints().filter(Character::isLetterOrDigit).forEach(simple::appendCodePoint);
        return simple.toString().toLowerCase(Locale.ROOT);
    }
}
