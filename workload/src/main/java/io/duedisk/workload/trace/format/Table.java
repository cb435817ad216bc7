package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.Column.Field;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A layout, as it was found in a file's first lines.
 *
 * @param linesAbove those before its header or, if it has none, its first valid row
 * @param rows the valid ones among the first lines
 */
record Table(TableLayout layout, Separator separator, ColumnMap columns, int linesAbove, List<List<String>> rows) {
    /** A table starts within this many lines. */
    private static final int LONGEST_TITLE = 200;

    /** Tries each separator. If {@code guessing}, a table with no header must be mostly of typical rows. */
    static Optional<Table> find(TableLayout layout, FirstLines preview, boolean guessing) {
        return Stream.of(Separator.values())
                .flatMap(separator -> find(layout, separator, preview, guessing).stream())
                .reduce((best, other) -> other.fittingLines() > best.fittingLines() ? other : best);
    }

    private static Optional<Table> find(TableLayout layout, Separator separator, FirstLines preview, boolean guessing) {
        List<List<String>> lines = preview.rows(separator);
        Optional<ColumnMap> unheaded = ColumnMap.withoutHeader(layout);
        for (int i = 0; i < Math.min(LONGEST_TITLE, lines.size()); i++) {
            Optional<ColumnMap> headed = ColumnMap.ofHeader(layout, lines.get(i));
            if (headed.isPresent()) {
                ColumnMap columns = headed.get();
                List<List<String>> rows =
                        select(lines.subList(i + 1, lines.size()), separator, columns, columns::admits);
                return Optional.of(new Table(layout, separator, columns, i, rows));
            }
            if (unheaded.isPresent()) {
                ColumnMap columns = unheaded.get();
                Predicate<List<String>> valid = guessing ? columns::isTypical : columns::admits;
                if (valid.test(columns.align(lines.get(i), separator))) {
                    List<List<String>> rest = lines.subList(i, lines.size());
                    List<List<String>> rows = select(rest, separator, columns, valid);
                    long rowLike =
                            lines.stream().filter(Table::looksLikeRequest).count();
                    return Optional.of(new Table(layout, separator, columns, i, rows))
                            .filter(table -> !guessing || 2L * rows.size() >= rowLike);
                }
            }
        }
        return Optional.empty();
    }

    private static List<List<String>> select(
            List<List<String>> lines, Separator separator, ColumnMap columns, Predicate<List<String>> valid) {
        return lines.stream()
                .map(cells -> columns.align(cells, separator))
                .filter(valid)
                .toList();
    }

    /** Tells a broken row from a title or a notice. */
    static boolean looksLikeRequest(List<String> cells) {
        return cells.stream().filter(NumberParser::isNumber).count() > 2;
    }

    boolean hasHeader() {
        return !columns.header().isEmpty();
    }

    int fittingLines() {
        return rows.size() + (hasHeader() ? 1 : 0);
    }

    /** The field's cells in the first rows; none if the table lacks it. */
    List<String> sample(Field field) {
        return columns.has(field)
                ? rows.stream().map(cells -> columns.cell(field, cells)).toList()
                : List.of();
    }
}
