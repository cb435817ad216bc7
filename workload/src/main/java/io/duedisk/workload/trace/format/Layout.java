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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table keeps each part of a request, and in what units and codes. */
public final class Layout {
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
    final UnitRule unitRule;
    final OpCodes ops;
    final Dialect dialect;
    final List<Column> columns;

    Layout(Kind kind, UnitRule unitRule, OpCodes ops, Column... columns) {
        this(kind, unitRule, ops, Dialect.PLAIN, columns);
    }

    Layout(Kind kind, UnitRule unitRule, OpCodes ops, Dialect dialect, Column... columns) {
        this.dialect = dialect;
        this.kind = kind;
        this.unitRule = unitRule;
        this.ops = ops;
        this.columns = List.of(columns);
    }

    /** From {@code --columns} and its companions. */
    public static Layout of(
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
        Units units = new Units(requireNonNullElse(timeUnitNanos, Units.NANOSECOND), offsetUnitBytes, lengthUnitBytes);
        List<Column> columns = new ArrayList<>();
        given.forEach((field, name) -> {
            boolean several =
                    field == Field.DEVICE && COLUMN_NUMBERS.matcher(name).matches();
            Stream.of(several ? name.split("\\+", -1) : new String[] {name})
                    .forEach(each -> columns.add(Column.of(each, field)));
        });
        boolean numbered = columns.stream().map(Column::name).allMatch(COLUMN_NUMBER.asMatchPredicate());
        return new Layout(numbered ? Kind.NUMBERED : Kind.NAMED, () -> units, ops, columns.toArray(Column[]::new));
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
