package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.Column.Field;
import io.duedisk.workload.trace.source.Remarks;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Where a format departs from a plain table in fixed units. */
interface Dialect {
    Dialect PLAIN = new Dialect() {};

    /** For a format that leaves something open which the user should know. */
    static Dialect noting(String note) {
        return new Dialect() {
            @Override
            public void remarkOn(Table table, ReadOptions options, Remarks remarks) {
                remarks.note(note);
            }
        };
    }

    /** Whether a table with no header could be in this dialect, where another has the same columns. */
    default boolean suits(Table table) {
        return true;
    }

    /** Says in the remarks what is assumed of the table as a whole. */
    default void remarkOn(Table table, ReadOptions options, Remarks remarks) {}

    /** In nanoseconds, for a format whose files differ in it. It is asked only if the user gives none. */
    default Optional<BigDecimal> guessTimeUnit(TimeSample times, Remarks remarks) {
        return Optional.empty();
    }

    /** The error, if a later row contradicts the units that were guessed. */
    default Optional<String> contradiction(TraceRow row, TraceUnits guessed, ReadOptions options) {
        return Optional.empty();
    }

    /** The layout's name for a cell of the header. Both are simplified. */
    default String columnName(String printed) {
        return printed;
    }

    /** A row's cells. Where spaces separate them, a process's name may be several words, or none. */
    default List<String> cells(List<String> words, Separator separator, ColumnMap columns) {
        int nameWords = words.size() - columns.width() + 1;
        if (!columns.has(Field.PROCESS) || nameWords < (separator == Separator.SPACES ? 0 : 2)) {
            return words;
        }
        int first = columns.indexOf(Field.PROCESS);
        List<String> cells = new ArrayList<>(words);
        cells.subList(first, first + nameWords).clear();
        cells.add(first, "");
        return cells;
    }

    /** A row's completion time, corrected for a clock that wraps. The {@code parser} reads a plain number. */
    default BigDecimal endNanos(
            String cell, BigDecimal previousNanos, Function<String, BigDecimal> parser, Remarks remarks) {
        return parser.apply(cell);
    }

    /** Why a row that reads or writes some bytes is not a request to replay, if it is not. */
    default Optional<String> reasonToSkip(List<String> cells, ColumnMap columns, boolean write, Remarks remarks) {
        return Optional.empty();
    }
}
