package io.duedisk.tools.trace;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Request;
import io.duedisk.text.Durations;
import io.duedisk.text.Printable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads any trace that is a table: our own CSV, MSR Cambridge, SPC, DiskSim, and whatever {@code --columns} describes. */
final class TableReader implements TraceReader {
    private static final Pattern COLUMN_NUMBERS = Pattern.compile("[1-9]\\d{0,3}(\\+[1-9]\\d{0,3})*");

    private final TraceText text;
    private final Layout layout;
    private final Separator separator;
    private final Figures figures;
    private final int linesAbove;
    private final List<String> header;
    private final Map<Layout.Field, List<Integer>> columns;
    private final List<String> notes = new ArrayList<>();

    private TableReader(
            TraceText text, Layout layout, Separator separator, Hints hints, int linesAbove, List<String> header) {
        this.text = text;
        this.layout = layout;
        this.separator = separator;
        this.linesAbove = linesAbove;
        this.header = header;
        figures = new Figures(text, separator, hints.decimalMark());
        columns = locate(layout, header);
    }

    /** Looks for the first line that is the layout's header or, if it needs none, one of its rows. */
    static Optional<TraceReader> recognise(TraceText text, Layout layout, Hints hints) throws IOException {
        boolean named = !layout.columns().values().stream().allMatch(COLUMN_NUMBERS.asMatchPredicate());
        List<String> lines = text.preview();
        for (int i = 0; i < lines.size(); i++) {
            for (Separator separator : Separator.values()) {
                List<String> cells = separator.split(lines.get(i));
                List<String> header =
                        named ? cells.stream().map(TableReader::simplify).toList() : List.of();
                Map<Layout.Field, List<Integer>> found = locate(layout, header);
                boolean complete = Stream.of(Layout.Field.values())
                        .allMatch(field -> !field.isRequired() || found.containsKey(field));
                if (complete && (named || isRow(layout, found, cells))) {
                    return Optional.of(new TableReader(text, layout, separator, hints, i, header));
                }
            }
        }
        return Optional.empty();
    }

    private static boolean isRow(Layout layout, Map<Layout.Field, List<Integer>> columns, List<String> cells) {
        return layout.fits(cells)
                && Layout.isNumber(cell(columns, Layout.Field.TIME, cells))
                && layout.isOp(cell(columns, Layout.Field.OP, cells));
    }

    private static Map<Layout.Field, List<Integer>> locate(Layout layout, List<String> header) {
        Map<Layout.Field, List<Integer>> found = new EnumMap<>(Layout.Field.class);
        layout.columns().forEach((field, column) -> {
            if (COLUMN_NUMBERS.matcher(column).matches()) {
                found.put(
                        field,
                        Stream.of(column.split("\\+", -1))
                                .map(number -> Integer.parseInt(number) - 1)
                                .toList());
            } else if (header.contains(simplify(column))) {
                found.put(field, List.of(header.indexOf(simplify(column))));
            }
        });
        return found;
    }

    /** So that "Time (ms)" is time_ms. */
    private static String simplify(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    @Override
    public void read(Consumer<Row> rows) throws IOException {
        skipTitle();
        if (!header.isEmpty()) {
            text.next();
            checkHeader();
        }
        separator.forEachRow(text, (line, cells) -> {
            if (cells.isEmpty()) {
                return;
            }
            if (TraceText.isComment(String.join(",", cells))) {
                text.skip("comments");
            } else if (repeatsHeader(cells)) {
                text.skip("repeated headers");
            } else {
                rows.accept(row(line, cells));
            }
        });
        figures.checkUnambiguous();
    }

    private boolean repeatsHeader(List<String> cells) {
        return !Layout.isNumber(cell(columns, Layout.Field.TIME, cells))
                && cells.stream().map(TableReader::simplify).toList().equals(header);
    }

    /** A broken first row must not pass for a title. */
    private void skipTitle() throws IOException {
        for (int i = 0; i < linesAbove; i++) {
            String line = requireNonNull(text.next());
            List<String> cells = separator.split(line);
            if (cells.stream().filter(Layout::isNumber).count() > 2
                    || cells.stream().anyMatch(layout::isOp)) {
                if (header.isEmpty()) {
                    row(text.lineNumber(), cells);
                }
                throw text.error(
                        text.lineNumber(), "this looks like a request, but not like those below it; mend or remove it");
            }
            if (!line.isEmpty()) {
                text.skip("title lines");
            }
        }
    }

    private void checkHeader() {
        List<String> unused = new ArrayList<>(header);
        for (Map.Entry<Layout.Field, String> column : layout.columns().entrySet()) {
            String name = simplify(column.getValue());
            if (Collections.frequency(header, name) > 1) {
                throw text.error(
                        text.lineNumber(),
                        "two columns are named " + Printable.quote(column.getValue()) + "; rename one");
            }
            boolean misspelt = !layout.equals(Layout.OWN) || header.stream().anyMatch(other -> other.contains("dead"));
            if (!columns.containsKey(column.getKey()) && misspelt) {
                throw text.error(
                        text.lineNumber(),
                        "no column is named " + Printable.quote(column.getValue()) + "; check the header");
            }
            unused.remove(name);
        }
        unused.removeIf(String::isEmpty);
        if (!unused.isEmpty()) {
            notes.add("ignored the columns " + Printable.quote(String.join(", ", unused)));
        }
    }

    private Row row(long line, List<String> cells) {
        int mostCells = header.isEmpty() ? layout.mostCells() : header.size();
        if (cells.size() > mostCells) {
            throw text.error(
                    line, "there are " + cells.size() + " cells, not " + mostCells + "; is a decimal comma unquoted?");
        }
        String op = required(line, Layout.Field.OP, cells);
        if (!layout.isOp(op)) {
            throw text.error(
                    line,
                    "op " + Printable.quote(op) + " is neither a read " + new TreeSet<>(layout.readCodes())
                            + " nor a write " + new TreeSet<>(layout.writeCodes()));
        }
        return new Row(
                line,
                figures.nanos(line, "time", required(line, Layout.Field.TIME, cells), layout.timeUnitNanos()),
                cell(columns, Layout.Field.DEVICE, cells).toLowerCase(Locale.ROOT),
                layout.writeCodes().contains(op.toLowerCase(Locale.ROOT)),
                figures.bytes(line, "offset", required(line, Layout.Field.OFFSET, cells), layout.offsetUnitBytes()),
                figures.bytes(line, "length", required(line, Layout.Field.LENGTH, cells), layout.lengthUnitBytes()),
                budgetNanos(line, cell(columns, Layout.Field.DEADLINE, cells)));
    }

    private long budgetNanos(long line, String cell) {
        if (cell.isEmpty() || cell.equalsIgnoreCase("none")) {
            return cell.isEmpty() ? Row.UNSTATED : Request.NEVER;
        }
        BigDecimal nanos = figures.nanos(line, "deadline", cell, layout.timeUnitNanos());
        if (nanos.signum() < 0 || nanos.compareTo(BigDecimal.valueOf(Durations.LONGEST_NANOS)) > 0) {
            throw text.error(
                    line,
                    "deadline " + Printable.quote(cell)
                            + " is not a budget from 0 to ten years; write none for no deadline");
        }
        return nanos.setScale(0, RoundingMode.HALF_UP).longValue();
    }

    private String required(long line, Layout.Field field, List<String> cells) {
        String cell = cell(columns, field, cells);
        if (cell.isEmpty()) {
            throw text.error(
                    line, "there is no " + field.label() + "; complete the row, or start it with # to skip it");
        }
        return cell;
    }

    private static String cell(Map<Layout.Field, List<Integer>> columns, Layout.Field field, List<String> cells) {
        StringJoiner joined = new StringJoiner("_");
        for (int column : columns.getOrDefault(field, List.of())) {
            joined.add(column < cells.size() ? cells.get(column) : "");
        }
        return joined.toString();
    }

    @Override
    public List<String> notes() {
        return notes;
    }
}
