package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** What stands between a table's cells. Where two split a file equally well, the earlier is taken. */
enum Separator {
    SEMICOLON(';'),
    TAB('\t'),
    COMMA(','),
    BAR('|'),
    SPACES(' ');

    /** Bounds what a quote that is never closed can pull into memory. */
    private static final int MOST_LINES_A_ROW = 50;

    private final char mark;

    Separator(char mark) {
        this.mark = mark;
    }

    /** The cells of one line; none if it is not well formed. */
    List<String> split(String line) {
        return parse(line).orElse(List.of());
    }

    /** The cells of the row that starts with this line. A quoted cell may run on over the text's next lines. */
    List<String> readRow(String line, TraceText text) throws IOException {

        String row = line;
        Optional<List<String>> cells = parse(row);
        for (int lines = 1; cells.isEmpty(); lines++) {
            String next = text.continuation();
            if (next == null || lines == MOST_LINES_A_ROW) {
                throw text.error("a quote is not closed, or has text after it");
            }
            row += "\n" + next;
            cells = parse(row);
        }
        return cells.get();
    }

    private Optional<List<String>> parse(String row) {
        if (this == SPACES || row.indexOf('"') < 0) {
            return Optional.of(trimEnd(splitUnquoted(row)));
        }
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(mark)
                .setIgnoreSurroundingSpaces(this != TAB)
                .get();
        try (CSVParser parser = CSVParser.parse(row, format)) {
            List<String> cells = new ArrayList<>(parser.iterator().next().toList());
            cells.replaceAll(String::strip);
            return Optional.of(trimEnd(cells));
        } catch (IOException | UncheckedIOException e) {
            return Optional.empty();
        }
    }

    /** Nearly every row is one of these, and a CSV parser would take most of the time that a trace needs. */
    private List<String> splitUnquoted(String row) {
        List<String> cells = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= row.length(); i++) {
            if (i == row.length() || row.charAt(i) == mark || (this == SPACES && row.charAt(i) < ' ')) {
                if (i > start || this != SPACES) {
                    cells.add(row.substring(start, i).strip());
                }
                start = i + 1;
            }
        }
        return cells;
    }

    /** Spreadsheets leave empty cells at the end. */
    private static List<String> trimEnd(List<String> cells) {
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }
}
