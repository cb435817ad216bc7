package io.duedisk.workload.trace.format;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.duedisk.workload.trace.format.Column.Field;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which cell of a row holds each of a layout's columns. */
final class ColumnMap {
    private record Position(Column column, int index) {}

    private final TableLayout layout;
    private final List<String> header;
    private final List<Position> places = new ArrayList<>();
    private final Map<Field, List<Integer>> indexes = new EnumMap<>(Field.class);

    private ColumnMap(TableLayout layout, List<String> header) {
        this.layout = layout;
        this.header = header;
    }

    /** By name, if these cells are the layout's header. */
    static Optional<ColumnMap> ofHeader(TableLayout layout, List<String> cells) {
        if (layout.kind == TableLayout.Kind.NUMBERED
                || cells.size() < 2
                || cells.stream().allMatch(NumberParser::isNumber)) {
            return Optional.empty();
        }
        ColumnMap map = new ColumnMap(layout, layout.names(cells));
        for (Column column : layout.columns) {
            int index = TableLayout.COLUMN_NUMBER.matcher(column.name()).matches()
                    ? Integer.parseInt(column.name()) - 1
                    : map.header.indexOf(Column.simplify(column.name()));
            if (index >= 0) {
                map.place(column, index);
            } else if (!column.optional()) {
                return Optional.empty();
            }
        }
        return Optional.of(map);
    }

    /** By position, if the layout can do without a header. */
    static Optional<ColumnMap> withoutHeader(TableLayout layout) {
        if (!layout.isOrdered() && layout.kind != TableLayout.Kind.NUMBERED) {
            return Optional.empty();
        }
        ColumnMap map = new ColumnMap(layout, List.of());
        for (Column column : layout.columns) {
            map.place(column, layout.isOrdered() ? map.places.size() : Integer.parseInt(column.name()) - 1);
        }
        return Optional.of(map);
    }

    private void place(Column column, int index) {
        places.add(new Position(column, index));
        indexes.computeIfAbsent(column.field(), field -> new ArrayList<>()).add(index);
    }

    /** The simplified names; none if there is no header. */
    List<String> header() {
        return header;
    }

    boolean has(Field field) {
        return indexes.containsKey(field);
    }

    int indexOf(Field field) {
        return requireNonNull(indexes.get(field)).get(0);
    }

    boolean uses(int index) {
        return places.stream().anyMatch(place -> place.index == index);
    }

    /** The cells in a whole row. */
    int width() {
        return header.isEmpty() ? places.size() : header.size();
    }

    int mostCells() {
        return header.isEmpty() && layout.kind != TableLayout.Kind.ORDERED ? Integer.MAX_VALUE : width();
    }

    boolean endsWith(Field field) {
        return indexes.getOrDefault(field, List.of()).contains(width() - 1);
    }

    /** The first of the field's cells, or "" if it has none. */
    String cell(Field field, List<String> cells) {
        List<Integer> at = indexes.get(field);
        return at == null ? "" : cellAt(at.get(0), cells);
    }

    String device(List<String> cells) {
        List<Integer> at = indexes.getOrDefault(Field.DEVICE, List.of());
        return at.size() < 2
                ? cell(Field.DEVICE, cells)
                : at.stream().map(index -> cellAt(index, cells)).collect(joining("_"));
    }

    /** A corrupt number would otherwise be taken for another device. */
    boolean hasValidDevice(List<String> cells) {
        for (Position place : places) {
            if (place.column.field() == Field.DEVICE && !admits(place.column, cellAt(place.index, cells))) {
                return false;
            }
        }
        return true;
    }

    private static String cellAt(int index, List<String> cells) {
        return index < cells.size() ? cells.get(index) : "";
    }

    /** Whether the cells could be a row at all. */
    boolean admits(List<String> cells) {
        return cells.size() <= mostCells()
                && (!layout.isWrittenByTool() || cells.size() >= width())
                && places.stream().allMatch(place -> admits(place.column, cellAt(place.index, cells)));
    }

    private boolean admits(Column column, String cell) {
        return switch (column.field()) {
            case TIME, LATENCY, OFFSET, LENGTH, IDLE, SERVICE -> NumberParser.isNumber(cell);
            case UNUSED -> true;
            case OP -> layout.ops.decode(cell) != OpCodes.Meaning.UNKNOWN;
            default -> column.typical().test(cell);
        };
    }

    /** Whether they are also like the rows that the format really has. */
    boolean isTypical(List<String> cells) {
        return admits(cells)
                && places.stream().allMatch(place -> place.column.typical().test(cellAt(place.index, cells)));
    }

    List<String> align(List<String> words, Separator separator) {
        return layout.dialect.cells(words, separator, this);
    }
}
