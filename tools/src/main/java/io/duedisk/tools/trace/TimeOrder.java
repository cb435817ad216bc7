package io.duedisk.tools.trace;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Mends slightly disordered times by holding some rows back. Equal times keep the file's order. */
final class TimeOrder {
    static final int WINDOW_ROWS = 10_000;

    private final TraceText text;
    private final Consumer<Row> sorted;
    private final PriorityQueue<Row> held =
            new PriorityQueue<>(Comparator.comparing(Row::timeNanos).thenComparingLong(Row::line));
    private @Nullable BigDecimal latest;
    private @Nullable BigDecimal released;
    private long moved;

    TimeOrder(TraceText text, Consumer<Row> sorted) {
        this.text = text;
        this.sorted = sorted;
    }

    void add(Row row) {
        if (released != null && row.timeNanos().compareTo(released) < 0) {
            throw text.error(
                    row.line(),
                    "this request is over " + WINDOW_ROWS + " rows out of time order; sort the file by time");
        }
        if (latest != null && row.timeNanos().compareTo(latest) < 0) {
            moved++;
        } else {
            latest = row.timeNanos();
        }
        held.add(row);
        if (held.size() > WINDOW_ROWS) {
            release();
        }
    }

    /** Releases the rest, and returns how many rows were out of order. */
    long finish() {
        while (!held.isEmpty()) {
            release();
        }
        return moved;
    }

    private void release() {
        Row row = held.remove();
        released = row.timeNanos();
        sorted.accept(row);
    }
}
