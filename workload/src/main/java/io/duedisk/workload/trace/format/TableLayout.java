package io.duedisk.workload.trace.format;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.format.Column.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table keeps each part of a request, and in what units and codes. */
public final class TableLayout {
    /** How the columns are found. */
    enum Kind {
        /** By a header. People write these tables by hand, so a short row is a mistake and not a cut. */
        NAMED,
        /** As {@code --columns} gives them, by number. */
        NUMBERED,
        /** By the header that a tool prints, whose options choose the columns. */
        HEADED,
        /** By a header if there is one, or else in the layout's order. */
        ORDERED,
        /** The same, and more cells may follow. */
        ORDERED_OPEN_ENDED
    }

    static final Pattern COLUMN_NUMBER = Pattern.compile("[1-9]\\d{0,3}");

    private static final Pattern COLUMN_NUMBERS = Pattern.compile("[1-9]\\d{0,3}(\\+[1-9]\\d{0,3})*");
    private static final List<Field> USERS_FIELDS =
            List.of(Field.TIME, Field.OP, Field.OFFSET, Field.LENGTH, Field.DEVICE, Field.DEADLINE, Field.CLASS);

    final Kind kind;
    final TraceUnits units;
    final OpCodes ops;
    final Dialect dialect;
    final List<Column> columns;

    private TableLayout(Kind kind, TraceUnits units, OpCodes ops, Dialect dialect, List<Column> columns) {
        this.kind = kind;
        this.units = units;
        this.ops = ops;
        this.dialect = dialect;
        this.columns = columns;
    }

    /** With no columns yet, ops in words, and no dialect. */
    static TableLayout of(Kind kind, BigDecimal timeUnitNanos, long offsetUnitBytes, long lengthUnitBytes) {
        TraceUnits units = new TraceUnits(timeUnitNanos, offsetUnitBytes, lengthUnitBytes);
        return new TableLayout(kind, units, OpCodes.WORDS, Dialect.PLAIN, List.of());
    }

    TableLayout ops(OpCodes codes) {
        return new TableLayout(kind, units, codes, dialect, columns);
    }

    TableLayout dialect(Dialect other) {
        return new TableLayout(kind, units, ops, other, columns);
    }

    TableLayout column(String name, Field field) {
        return column(name, field, cell -> true);
    }

    TableLayout column(String name, Field field, Predicate<String> typical) {
        return with(new Column(name, field, typical, false));
    }

    TableLayout optional(String name, Field field) {
        return with(new Column(name, field, cell -> true, true));
    }

    private TableLayout with(Column column) {
        return new TableLayout(
                kind,
                units,
                ops,
                dialect,
                Stream.concat(columns.stream(), Stream.of(column)).toList());
    }

    /** From {@code --columns} and its companions. */
    public static TableLayout given(
            Map<String, String> named,
            @Nullable BigDecimal timeUnitNanos,
            long offsetUnitBytes,
            long lengthUnitBytes,
            OpCodes ops) {
        Map<Field, String> given = new EnumMap<>(Field.class);
        named.forEach((key, column) -> given.put(field(key), column.strip()));
        for (Field field : List.of(Field.OFFSET, Field.LENGTH)) {
            if (!given.containsKey(field)) {
                throw new BadInputException("--columns lacks " + field.label() + "=COLUMN");
            }
        }
        if (timeUnitNanos == null && (given.containsKey(Field.TIME) || given.containsKey(Field.DEADLINE))) {
            throw new BadInputException("--columns needs --time-unit, such as ms");
        }
        TraceUnits units = new TraceUnits(
                requireNonNullElse(timeUnitNanos, TraceUnits.NANOSECOND), offsetUnitBytes, lengthUnitBytes);
        List<Column> columns = new ArrayList<>();
        given.forEach((field, name) -> {
            boolean several =
                    field == Field.DEVICE && COLUMN_NUMBERS.matcher(name).matches();
            Stream.of(several ? name.split("\\+", -1) : new String[] {name})
                    .forEach(each -> columns.add(new Column(each, field, cell -> true, false)));
        });
        boolean numbered = columns.stream().map(Column::name).allMatch(COLUMN_NUMBER.asMatchPredicate());
        return new TableLayout(numbered ? Kind.NUMBERED : Kind.NAMED, units, ops, Dialect.PLAIN, columns);
    }

    private static Field field(String key) {
        return USERS_FIELDS.stream()
                .filter(field -> field.label().equalsIgnoreCase(key.strip()))
                .findAny()
                .orElseThrow(() -> new BadInputException("--columns: " + Printable.quote(key) + " is not one of "
                        + USERS_FIELDS.stream().map(Field::label).collect(joining(", "))));
    }

    boolean isOrdered() {
        return kind == Kind.ORDERED || kind == Kind.ORDERED_OPEN_ENDED;
    }

    boolean isWrittenByTool() {
        return kind != Kind.NAMED && kind != Kind.NUMBERED;
    }

    /** A header's cells, as the layout would name them. */
    List<String> names(List<String> cells) {
        return cells.stream().map(Column::simplify).map(dialect::columnName).toList();
    }

    String describe() {
        return (isOrdered() ? "rows of " : "a header with ")
                + columns.stream()
                        .filter(column -> !column.optional() || column.field() == Field.OP)
                        .map(Column::name)
                        .collect(joining(", "));
    }
}
