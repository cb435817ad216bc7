package io.duedisk.workload.trace.format;

import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.format.Column.Field;
import io.duedisk.workload.trace.format.OpCodes.Meaning;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes a request of each row of a table. */
final class RowParser {
    /** A longer wait in Linux is a tool's unsigned way to print a negative one, which means that it is unknown. */
    private static final double LONGEST_QUEUED_NANOS = 1e18;

    private final TraceText text;
    private final Table table;
    private final TableLayout layout;
    private final ColumnMap columns;
    private final ReadOptions options;
    private final NumberParser numbers;
    private final TraceUnits units;
    private BigDecimal previousEndNanos = BigDecimal.ZERO;

    RowParser(TraceText text, Table table, ReadOptions options) {
        this.text = text;
        this.table = table;
        this.options = options;
        layout = table.layout();
        columns = table.columns();
        numbers = new NumberParser(text, table.separator(), options.decimalMark());
        for (Field field : List.of(Field.TIME, Field.END, Field.SERVICE, Field.DEADLINE, Field.OFFSET, Field.LENGTH)) {
            table.sample(field)
                    .forEach(cell -> numbers.learnFrom(cell, field == Field.OFFSET || field == Field.LENGTH));
        }
        layout.dialect.remarkOn(table, options, text.remarks());
        units = Optional.ofNullable(options.timeUnitNanos())
                .or(() ->
                        layout.dialect.guessTimeUnit(TimeSample.of(table.sample(Field.TIME), numbers), text.remarks()))
                .map(layout.units::withTime)
                .orElse(layout.units);
    }

    String describeUnits() {
        return columns.has(Field.TIME) || columns.has(Field.END) || columns.has(Field.IDLE)
                ? units.describe()
                : "no times, " + units.describeSizes();
    }

    /** To be called at the end of the file. */
    void finish() {
        numbers.checkUnambiguous();
    }

    /** Gives {@code rows} the request, unless the row is another command. */
    void parse(List<String> cells, Consumer<TraceRow> rows) {
        if (cells.size() > columns.mostCells()) {
            throw text.error("there are " + cells.size() + " cells, not " + columns.mostCells()
                    + (table.separator() == Separator.COMMA ? "; is a comma in a number unquoted?" : ""));
        }
        long serviceNanos = columns.has(Field.SERVICE) ? durationNanos(Field.SERVICE, cells) : TraceRow.UNSTATED;
        BigDecimal timeNanos = arrivalNanos(cells, serviceNanos);
        String code = columns.cell(Field.OP, cells);
        if (code.isEmpty() && columns.has(Field.OP) && table.separator() != Separator.SPACES) {
            required(Field.LENGTH, cells);
            text.remarks().skip("rows with a blank op");
            return;
        }
        Meaning op = columns.has(Field.OP) ? layout.ops.decode(required(Field.OP, cells)) : Meaning.READ;
        if (op == Meaning.UNKNOWN) {
            throw text.error("op " + Printable.quote(code) + " is neither a read nor a write; expected "
                    + layout.ops.expectation());
        }
        if (op == Meaning.OTHER) {
            text.remarks().skip(Remarks.OTHER_COMMANDS);
            return;
        }
        long length = numbers.bytes("length", required(Field.LENGTH, cells), units.lengthBytes());
        if (length == 0) {
            if (layout.equals(TableLayouts.OWN)) {
                throw text.error("length 0 is not from 1 byte upwards");
            }
            // Tools print a flush this way, with an offset that may not be a number.
            text.remarks().skip(Remarks.NO_BYTES);
            return;
        }
        Optional<String> skipped = layout.dialect.reasonToSkip(cells, columns, op == Meaning.WRITE, text.remarks());
        if (skipped.isPresent()) {
            text.remarks().skip(skipped.get());
            return;
        }
        if (!columns.hasValidDevice(cells)) {
            throw text.error("device " + Printable.quote(columns.device(cells)) + " is not like those of this format");
        }
        String className = columns.cell(Field.CLASS, cells);
        TraceRow row = new TraceRow(
                text.lineNumber(),
                timeNanos,
                columns.device(cells).toLowerCase(Locale.ROOT),
                op == Meaning.WRITE,
                numbers.bytes("offset", required(Field.OFFSET, cells), units.offsetBytes()),
                length,
                budgetNanos(cells),
                className.isEmpty() ? ClassNames.DEFAULT : className,
                serviceNanos);
        layout.dialect.contradiction(row, units, options).ifPresent(contradiction -> {
            throw text.error(contradiction);
        });
        rows.accept(row);
    }

    private BigDecimal arrivalNanos(List<String> cells, long serviceNanos) {
        if (columns.has(Field.IDLE)) {
            BigDecimal arrivalNanos = previousEndNanos.add(BigDecimal.valueOf(durationNanos(Field.IDLE, cells)));
            previousEndNanos = arrivalNanos.add(BigDecimal.valueOf(serviceNanos));
            return arrivalNanos;
        }
        if (columns.has(Field.END) && !columns.has(Field.TIME)) {
            return arrivalBeforeCompletion(cells);
        }
        return numbers.nanos("time", columns.has(Field.TIME) ? required(Field.TIME, cells) : "0", units.timeNanos());
    }

    private BigDecimal arrivalBeforeCompletion(List<String> cells) {
        text.remarks().note("its times are completions, so each request arrives its latency earlier");
        previousEndNanos = layout.dialect.endNanos(
                required(Field.END, cells),
                previousEndNanos,
                cell -> numbers.nanos("time", cell, units.timeNanos()),
                text.remarks());
        BigDecimal issueNanos = previousEndNanos.subtract(
                numbers.nanos("latency", required(Field.LATENCY, cells), TraceUnits.MILLISECOND));
        String queued = columns.cell(Field.QUEUED, cells);
        BigDecimal queuedNanos =
                queued.isEmpty() ? BigDecimal.ZERO : numbers.nanos("queued time", queued, TraceUnits.MILLISECOND);
        boolean known = queuedNanos.signum() >= 0 && queuedNanos.doubleValue() < LONGEST_QUEUED_NANOS;
        return known ? issueNanos.subtract(queuedNanos) : issueNanos;
    }

    private long budgetNanos(List<String> cells) {
        String cell = columns.cell(Field.DEADLINE, cells);
        if (cell.isEmpty() || cell.equalsIgnoreCase("none")) {
            return cell.isEmpty() ? TraceRow.UNSTATED : Durations.NEVER;
        }
        return durationNanos(Field.DEADLINE, cells);
    }

    private long durationNanos(Field field, List<String> cells) {
        String cell = required(field, cells);
        BigDecimal nanos = numbers.nanos(field.label(), cell, units.timeNanos());
        if (nanos.signum() < 0 || nanos.compareTo(BigDecimal.valueOf(Durations.LONGEST_NANOS)) > 0) {
            String advice = field == Field.DEADLINE ? "; write none for no deadline" : "";
            throw text.error(field.label() + " " + Printable.quote(cell) + " is not from 0 to ten years" + advice);
        }
        return nanos.setScale(0, RoundingMode.HALF_UP).longValue();
    }

    private String required(Field field, List<String> cells) {
        String cell = columns.cell(field, cells);
        if (cell.isEmpty()) {
            throw text.error("there is no " + field.label() + "; complete the row, or start it with # to skip it");
        }
        return cell;
    }
}
