package io.duedisk.workload.trace.format;

import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.format.Column.Field;
import io.duedisk.workload.trace.format.OpCodes.Op;
import io.duedisk.workload.trace.source.LostEvents;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads any trace that has a {@link Layout}. */
final class TableReader implements TraceReader {
    /** What the snoop tools print between their rows, and what a terminal adds. */
    private static final Pattern NOTICE = Pattern.compile("(\\^C)?\\s*+((Tracing|Ending)\\b.*|\\[\\.\\.\\.])?\\s*");

    /** A longer wait in Linux is a tool's unsigned way to print a negative one, which means that it is unknown. */
    private static final double LONGEST_QUEUED_NANOS = 1e18;

    private final TraceText text;
    private final DetectedTable table;
    private final Layout layout;
    private final ColumnMap columns;
    private final ReadOptions options;
    private final NumberParser numbers;
    private final Units units;
    private BigDecimal previousEndNanos = BigDecimal.ZERO;
    private String previousTime = "";

    private TableReader(TraceText text, DetectedTable table, ReadOptions options) {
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
        units = layout.unitRule.choose(
                table, TimeSample.of(table.sample(Field.TIME), numbers), options, text.remarks());
    }

    static Optional<FormatMatch> recognise(Layout layout, TraceText text, FirstLines preview, ReadOptions options) {
        boolean guessing = options.format() == null;
        return DetectedTable.find(layout, preview, guessing)
                .filter(table -> !guessing || table.hasHeader() || layout.unitRule.suits(table))
                .map(table -> new FormatMatch(
                        table.hasHeader(), table.fittingLines(), () -> new TableReader(text, table, options)));
    }

    static Optional<FormatMatch> recogniseColumns(TraceText text, FirstLines preview, ReadOptions options) {
        return Optional.ofNullable(options.columns()).flatMap(layout -> recognise(layout, text, preview, options));
    }

    @Override
    public String describeUnits() {
        return columns.has(Field.TIME) || columns.has(Field.END) || columns.has(Field.IDLE)
                ? units.describe()
                : "no times, " + units.describeSizes();
    }

    @Override
    public void read(Consumer<TraceRow> rows) throws IOException {
        new TableHeader(text, table).read(cells -> readRow(text.lineNumber(), cells, rows));
        for (String line = text.next(); line != null; line = text.next()) {
            long lineNumber = text.lineNumber();
            List<String> cells = table.separator().readRow(line, text);
            if (!cells.isEmpty() && !skipIfNotRow(line, cells)) {
                readRow(lineNumber, cells, rows);
            }
        }
        numbers.checkUnambiguous();
    }

    private boolean skipIfNotRow(String line, List<String> cells) {
        if (NumberParser.isNumber(cells.get(0)) && !text.lineMayBeCut()) {
            return false;
        }
        Optional<String> kind = kindOfNonRow(line, cells);
        kind.ifPresent(text.remarks()::skip);
        return kind.isPresent();
    }

    private Optional<String> kindOfNonRow(String line, List<String> cells) {
        if (TraceText.isComment(String.join(",", cells))) {
            return Optional.of("comments");
        }
        if (!NumberParser.isNumber(columns.cell(Field.LENGTH, cells)) && isHeader(cells)) {
            return Optional.of("repeated headers");
        }
        if (!layout.isWrittenByTool()) {
            return Optional.empty();
        }
        if (LostEvents.warnIfReported(line, text.remarks())
                || NOTICE.matcher(line).matches()) {
            return Optional.of("notices");
        }
        return text.lineMayBeCut() && isCut(cells) ? Optional.of(Remarks.CUT_LINE) : Optional.empty();
    }

    private boolean isHeader(List<String> cells) {
        if (table.hasHeader()) {
            return layout.names(cells).equals(columns.header());
        }
        List<String> required = layout.columns.stream()
                .filter(column -> !column.optional())
                .map(Column::name)
                .toList();
        return layout.names(cells).equals(layout.names(required));
    }

    /** A cut within a last column of sizes cannot be told from a smaller size. */
    private boolean isCut(List<String> words) {
        List<String> cells = columns.align(words, table.separator());
        return cells.size() < columns.width()
                || (columns.has(Field.PROCESS) && !columns.isTypical(cells))
                || (columns.endsWith(Field.TIME)
                        && wholeDigits(columns.cell(Field.TIME, cells)) < wholeDigits(previousTime));
    }

    private static int wholeDigits(String time) {
        return time.replaceFirst("[.,]\\d*$", "").length();
    }

    private void readRow(long line, List<String> words, Consumer<TraceRow> rows) {
        List<String> cells = columns.align(words, table.separator());
        if (cells.size() > columns.mostCells()) {
            throw text.error(
                    line,
                    "there are " + cells.size() + " cells, not " + columns.mostCells()
                            + (table.separator() == Separator.COMMA ? "; is a comma in a number unquoted?" : ""));
        }
        long serviceNanos = columns.has(Field.SERVICE) ? durationNanos(line, Field.SERVICE, cells) : TraceRow.UNSTATED;
        BigDecimal timeNanos = arrivalNanos(line, cells, serviceNanos);
        String code = columns.cell(Field.OP, cells);
        if (code.isEmpty() && columns.has(Field.OP) && table.separator() != Separator.SPACES) {
            required(line, Field.LENGTH, cells);
            text.remarks().skip("rows with a blank op");
            return;
        }
        Op op = columns.has(Field.OP) ? layout.ops.decode(required(line, Field.OP, cells)) : Op.READ;
        if (op == Op.UNKNOWN) {
            throw text.error(
                    line,
                    "op " + Printable.quote(code) + " is neither a read nor a write; expected "
                            + layout.ops.expectation());
        }
        if (op == Op.OTHER) {
            text.remarks().skip(Remarks.OTHER_COMMANDS);
            return;
        }
        long length = numbers.bytes(line, "length", required(line, Field.LENGTH, cells), units.lengthBytes());
        if (length == 0) {
            if (layout.equals(Layouts.OWN)) {
                throw text.error(line, "length 0 is not from 1 byte upwards");
            }
            // Tools print a flush this way, with an offset that may not be a number.
            rows.accept(new TraceRow(line, timeNanos, "", op == Op.WRITE, 0, 0));
            return;
        }
        Optional<String> skipped = layout.dialect.reasonToSkip(cells, columns, op == Op.WRITE, text.remarks());
        if (skipped.isPresent()) {
            text.remarks().skip(skipped.get());
            return;
        }
        if (!columns.hasValidDevice(cells)) {
            throw text.error(
                    line, "device " + Printable.quote(columns.device(cells)) + " is not like those of this format");
        }
        String className = columns.cell(Field.CLASS, cells);
        TraceRow row = new TraceRow(
                line,
                timeNanos,
                columns.device(cells).toLowerCase(Locale.ROOT),
                op == Op.WRITE,
                numbers.bytes(line, "offset", required(line, Field.OFFSET, cells), units.offsetBytes()),
                length,
                budgetNanos(line, cells),
                className.isEmpty() ? ClassNames.DEFAULT : className,
                serviceNanos);
        layout.unitRule.contradiction(row, units, options).ifPresent(contradiction -> {
            throw text.error(line, contradiction);
        });
        rows.accept(row);
    }

    private BigDecimal arrivalNanos(long line, List<String> cells, long serviceNanos) {
        if (columns.has(Field.IDLE)) {
            BigDecimal arrivalNanos = previousEndNanos.add(BigDecimal.valueOf(durationNanos(line, Field.IDLE, cells)));
            previousEndNanos = arrivalNanos.add(BigDecimal.valueOf(serviceNanos));
            return arrivalNanos;
        }
        if (columns.has(Field.END) && !columns.has(Field.TIME)) {
            return arrivalBeforeCompletion(line, cells);
        }
        previousTime = columns.has(Field.TIME) ? required(line, Field.TIME, cells) : "0";
        return numbers.nanos(line, "time", previousTime, units.timeNanos());
    }

    private BigDecimal arrivalBeforeCompletion(long line, List<String> cells) {
        text.remarks().note("its times are completions, so each request arrives its latency earlier");
        previousEndNanos = layout.dialect.endNanos(
                required(line, Field.END, cells),
                previousEndNanos,
                cell -> numbers.nanos(line, "time", cell, units.timeNanos()),
                text.remarks());
        BigDecimal issueNanos = previousEndNanos.subtract(
                numbers.nanos(line, "latency", required(line, Field.LATENCY, cells), Units.MILLISECOND));
        String queued = columns.cell(Field.QUEUED, cells);
        BigDecimal queuedNanos =
                queued.isEmpty() ? BigDecimal.ZERO : numbers.nanos(line, "queued time", queued, Units.MILLISECOND);
        boolean known = queuedNanos.signum() >= 0 && queuedNanos.doubleValue() < LONGEST_QUEUED_NANOS;
        return known ? issueNanos.subtract(queuedNanos) : issueNanos;
    }

    private long budgetNanos(long line, List<String> cells) {
        String cell = columns.cell(Field.DEADLINE, cells);
        if (cell.isEmpty() || cell.equalsIgnoreCase("none")) {
            return cell.isEmpty() ? TraceRow.UNSTATED : Durations.NEVER;
        }
        return durationNanos(line, Field.DEADLINE, cells);
    }

    private long durationNanos(long line, Field field, List<String> cells) {
        String cell = required(line, field, cells);
        BigDecimal nanos = numbers.nanos(line, field.label(), cell, units.timeNanos());
        if (nanos.signum() < 0 || nanos.compareTo(BigDecimal.valueOf(Durations.LONGEST_NANOS)) > 0) {
            String advice = field == Field.DEADLINE ? "; write none for no deadline" : "";
            throw text.error(
                    line, field.label() + " " + Printable.quote(cell) + " is not from 0 to ten years" + advice);
        }
        return nanos.setScale(0, RoundingMode.HALF_UP).longValue();
    }

    private String required(long line, Field field, List<String> cells) {
        String cell = columns.cell(field, cells);
        if (cell.isEmpty()) {
            throw text.error(
                    line, "there is no " + field.label() + "; complete the row, or start it with # to skip it");
        }
        return cell;
    }
}
