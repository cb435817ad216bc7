package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.Column.Field;
import io.duedisk.workload.trace.source.LostEvents;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads any trace that has a {@link TableLayout}. It tells the rows from the other lines, and has each parsed. */
final class TableReader implements TraceReader {
    /** What the snoop tools print between their rows, and what a terminal adds. */
    private static final Pattern NOTICE = Pattern.compile("(\\^C)?\\s*+((Tracing|Ending)\\b.*|\\[\\.\\.\\.])?\\s*");

    private final TraceText text;
    private final Table table;
    private final TableLayout layout;
    private final ColumnMap columns;
    private final RowParser parser;
    private String previousTime = "";

    private TableReader(TraceText text, Table table, ReadOptions options) {
        this.text = text;
        this.table = table;

        layout = table.layout();
        columns = table.columns();
        parser = new RowParser(text, table, options);
    }

    static Optional<FormatEvidence> recognise(TableLayout layout, FirstLines preview, ReadOptions options) {
        boolean guessing = options.format() == null;
        return Table.find(layout, preview, guessing)
                .filter(table -> !guessing || table.hasHeader() || layout.dialect.suits(table))
                .map(table -> new FormatEvidence(
                        table.hasHeader(), table.fittingLines(), () -> new TableReader(preview.text, table, options)));
    }

    static Optional<FormatEvidence> recogniseColumns(FirstLines preview, ReadOptions options) {
        return Optional.ofNullable(options.columns()).flatMap(layout -> recognise(layout, preview, options));
    }

    @Override
    public String describeUnits() {
        return parser.describeUnits();
    }

    @Override
    public void read(Consumer<TraceRow> rows) throws IOException {
        new TableHeader(text, table).read(cells -> readRow(cells, rows));
        for (String line = text.next(); line != null; line = text.next()) {

            List<String> cells = table.separator().readRow(line, text);
            if (!cells.isEmpty() && !skipIfNotRow(line, cells)) {
                readRow(cells, rows);
            }
        }
        parser.finish();
    }

    private void readRow(List<String> words, Consumer<TraceRow> rows) {
        List<String> cells = columns.align(words, table.separator());
        previousTime = columns.cell(Field.TIME, cells);
        parser.parse(cells, rows);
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
}
