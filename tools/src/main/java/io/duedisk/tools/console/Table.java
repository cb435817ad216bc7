package io.duedisk.tools.console;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;

/** Rows in aligned columns: the first few are text and stand to the left, and the figures after them to the right. */
public final class Table {
    /** The cell of a row to which its column does not apply. */
    public static final String NOTHING = "-";

    /** A heading, and how to get its cell from whatever a row shows. */
    public record Column<T>(String heading, boolean isText, Function<T, String> cell) {
        public static <T> Column<T> text(String heading, Function<T, String> cell) {
            return new Column<>(heading, true, cell);
        }

        public static <T> Column<T> figure(String heading, Function<T, String> cell) {
            return new Column<>(heading, false, cell);
        }

        /** The same column, for rows that hold a {@code T}. */
        public <U> Column<U> of(Function<U, T> part) {
            return new Column<>(heading, isText, cell.compose(part));
        }

        public Column<T> onlyIf(Predicate<T> applies) {
            return new Column<>(heading, isText, row -> applies.test(row) ? cell.apply(row) : NOTHING);
        }
    }

    private final int textColumns;
    private final List<List<String>> rows = new ArrayList<>();

    public Table(int textColumns) {
        this.textColumns = textColumns;
    }

    /** A row of headings, and a row for each item. A column that applies to no item is left out. */
    public static <T> Table of(List<T> items, List<? extends Column<? super T>> columns) {
        List<? extends Column<? super T>> shown = columns.stream()
                .filter(column -> !items.stream().map(column.cell()).allMatch(NOTHING::equals))
                .toList();
        Table table = new Table((int) shown.stream().takeWhile(Column::isText).count());
        table.row(shown.stream().map(Column::heading).toList());
        items.forEach(item -> table.row(
                shown.stream().map(column -> column.cell().apply(item)).toList()));
        return table;
    }

    public Table row(String... cells) {
        return row(List.of(cells));
    }

    public Table row(List<String> cells) {
        rows.add(cells);
        return this;
    }

    /** A row that has cells under only some of the headings. */
    public Table row(Map<String, String> byHeading) {
        return row(rows.get(0).stream()
                .map(heading -> byHeading.getOrDefault(heading, NOTHING))
                .toList());
    }

    public List<List<String>> rows() {
        return List.copyOf(rows);
    }

    public boolean isText(int column) {
        return column < textColumns;
    }

    public void print(PrintWriter out) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < row.size(); column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.add(isText(column) ? row.get(column) + padding : padding + row.get(column));
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
