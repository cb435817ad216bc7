package io.duedisk.tools.trace;

import io.duedisk.text.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** What stands between a table's cells. */
enum Separator {
    SEMICOLON(';'),
    TAB('\t'),
    COMMA(','),
    BAR('|'),
    SPACES(' ');

    private static final Pattern BLANKS = Pattern.compile("\\s+");

    /** Bounds what a quote that is never closed can pull into memory. */
    private static final int LONGEST_ROW = 1024 * 1024;

    /** Takes a row's cells and the number of its line. */
    interface RowHandler {
        void accept(long line, List<String> cells);
    }

    private final char mark;

    Separator(char mark) {
        this.mark = mark;
    }

    /** The cells of one line; none if it is not well formed. */
    List<String> split(String line) {
        if (this == SPACES) {
            return tidy(List.of(BLANKS.split(line.strip(), -1)));
        }
        try (CSVParser parser = CSVParser.parse(line, format())) {
            return parser.stream().findFirst().map(row -> tidy(row.toList())).orElse(List.of());
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    /** Hands over each of the text's remaining rows. */
    void forEachRow(TraceText text, RowHandler handler) throws IOException {
        if (this == SPACES) {
            for (String line = text.next(); line != null; line = text.next()) {
                handler.accept(text.lineNumber(), split(line));
            }
            return;
        }
        LineFeed feed = new LineFeed(text);
        try (CSVParser parser = CSVParser.parse(feed, format())) {
            long linesBefore = text.lineNumber();
            for (CSVRecord row : parser) {
                handler.accept(feed.rowLine, tidy(row.toList()));
                feed.startRow(linesBefore + parser.getCurrentLineNumber() + 1);
            }
        } catch (UncheckedIOException e) {
            throw e.getCause() instanceof CSVException ? feed.badQuote() : e;
        }
    }

    private CSVFormat format() {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(mark)
                .setIgnoreSurroundingSpaces(this != TAB)
                .get();
    }

    /** Without padding, and without the empty cells that spreadsheets leave at the end. */
    private static List<String> tidy(List<String> cells) {
        List<String> tidy = new ArrayList<>(cells);
        tidy.replaceAll(String::strip);
        while (!tidy.isEmpty() && tidy.get(tidy.size() - 1).isEmpty()) {
            tidy.remove(tidy.size() - 1);
        }
        return tidy;
    }

    /** The text's lines as the characters that a CSV parser wants. */
    private static final class LineFeed extends Reader {
        private final TraceText text;
        private CharBuffer line = CharBuffer.allocate(0);
        private long rowLine;
        private int rowLength;

        LineFeed(TraceText text) {
            this.text = text;
            rowLine = text.lineNumber() + 1;
        }

        void startRow(long lineNumber) {
            rowLine = lineNumber;
            rowLength = 0;
        }

        BadInputException badQuote() {
            return text.error(rowLine, "a quote is not closed, or has text after it");
        }

        @Override
        public int read(char[] out, int offset, int length) throws IOException {
            if (!line.hasRemaining()) {
                String next = text.next();
                if (next == null) {
                    return -1;
                }
                line = CharBuffer.wrap(next + "\n");
                rowLength += line.length();
                if (rowLength > LONGEST_ROW) {
                    throw badQuote();
                }
            }
            int count = Math.min(length, line.remaining());
            line.get(out, offset, count);
            return count;
        }

        @Override
        public void close() {}
    }
}
