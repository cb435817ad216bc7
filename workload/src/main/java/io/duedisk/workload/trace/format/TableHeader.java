package io.duedisk.workload.trace.format;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.format.Column.Field;
import io.duedisk.workload.trace.source.LostEvents;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads what stands above a table's rows, and makes sure that nothing there changes their meaning unnoticed. */
final class TableHeader {
    private final TraceText text;
    private final Table table;
    private final ColumnMap columns;

    TableHeader(TraceText text, Table table) {
        this.text = text;
        this.table = table;
        columns = table.columns();
    }

    /** A line that is more like a request than a title goes to {@code earlyRows}, to be read or refused as one. */
    void read(Consumer<List<String>> earlyRows) throws IOException {
        for (int i = 0; i < table.linesAbove(); i++) {
            String line = requireNonNull(text.next());
            List<String> cells = table.separator().split(line);
            if (!Table.looksLikeRequest(cells)) {
                skipTitle(line, cells);
            } else if (table.hasHeader()) {
                throw text.error("this looks like a request, above the header; move or remove it");
            } else {
                earlyRows.accept(cells);
            }
        }
        if (table.hasHeader()) {
            text.next();
            checkHeader();
        }
        if (!columns.has(Field.OP)) {
            text.remarks().warn("there is no op column, so every request was taken for a read");
        }
    }

    private void skipTitle(String line, List<String> cells) {
        if (!line.isEmpty()) {
            // Standard error is not buffered, so a loss may be reported above the header.
            LostEvents.warnIfReported(line, text.remarks());
            text.remarks().skip("title lines");
        }
        if (!table.hasHeader() && table.layout().isOrdered() && cells.size() == columns.width()) {
            text.remarks()
                    .warn("ignored " + Printable.quote(line) + " and took the file for "
                            + table.layout().describe() + "; if its columns are others, name them with --columns");
        }
    }

    private void checkHeader() {
        List<String> header = columns.header();
        for (Column column : table.layout().columns) {
            if (Collections.frequency(header, Column.simplify(column.name())) > 1) {
                throw text.error("two columns are named " + Printable.quote(column.name()) + "; rename one");
            }
        }
        List<Integer> unused = IntStream.range(0, header.size())
                .filter(index -> !columns.uses(index) && !header.get(index).isEmpty())
                .boxed()
                .toList();
        for (Column column : table.layout().columns) {
            if (!columns.has(column.field()) && unused.stream().anyMatch(index -> isMisnamed(column.field(), index))) {
                throw text.error("no column is named " + Printable.quote(column.name()) + "; check the header");
            }
        }
        if (!unused.isEmpty()) {
            String names = String.join(", ", unused.stream().map(header::get).toList());
            text.remarks().note("ignored the columns " + Printable.quote(names));
        }
    }

    /** Whether an unused column seems to be an optional one under another name. */
    private boolean isMisnamed(Field field, int index) {
        return switch (field) {
            case DEADLINE -> columns.header().get(index).contains("dead");
            case OP ->
                table.rows().stream()
                        .filter(cells -> index < cells.size())
                        .anyMatch(cells -> table.layout().ops.decode(cells.get(index)) == OpCodes.Meaning.WRITE);
            default -> false;
        };
    }
}
