package io.duedisk.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.text.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** A trace's lines. This is the one place that knows about gzip, byte-order marks, encodings and line ends. */
final class TraceText {
    private static final int LONGEST_LINE = 64 * 1024;
    private static final int PREVIEW_LINES = 200;
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#(?:[A-Z/0]+[!?]|N/A|NV)(?:[,;|\\s]|$)|#{3,}[,;|\\t]+\\w");

    private final String name;
    private final Reader reader;
    private final ArrayDeque<String> previewed = new ArrayDeque<>();
    private final char[] buffer = new char[8192];
    private final Map<String, Long> skipped = new LinkedHashMap<>();
    private int position;
    private int limit;
    private boolean afterCarriageReturn;
    private long linesRead;

    TraceText(String name, InputStream source) throws IOException {
        this.name = name;
        InputStream in = new BufferedInputStream(source);
        if (Arrays.equals(peek(in), new byte[] {0x1f, (byte) 0x8b})) {
            in = new BufferedInputStream(new GZIPInputStream(in));
        }
        Charset unmarked = guessCharset(peek(in));
        BOMInputStream marked = BOMInputStream.builder()
                .setInputStream(in)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
        reader =
                new InputStreamReader(marked, marked.hasBOM() ? Charset.forName(marked.getBOMCharsetName()) : unmarked);
    }

    private static byte[] peek(InputStream in) throws IOException {
        in.mark(2);
        byte[] start = in.readNBytes(2);
        in.reset();
        return start;
    }

    /** Every figure and keyword is ASCII, so a legacy code page can garble only titles and comments. */
    private static Charset guessCharset(byte[] start) {
        if (start.length == 2 && (start[0] == 0) != (start[1] == 0)) {
            return start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return UTF_8;
    }

    /** The next lines, which are still to be read. */
    List<String> preview() throws IOException {
        while (previewed.size() < PREVIEW_LINES) {
            String line = readLine();
            if (line == null) {
                break;
            }
            previewed.add(line);
        }
        return List.copyOf(previewed);
    }

    /** The next line, or null at the end. Blank lines and comments come back empty, so that numbering holds. */
    @Nullable
    String next() throws IOException {
        return previewed.isEmpty() ? readLine() : previewed.removeFirst();
    }

    /** Of the line that {@link #next} returned last. */
    long lineNumber() {
        return linesRead - previewed.size();
    }

    /** Notes a line that holds no request to replay. */
    void skip(String what) {
        skipped.merge(what, 1L, Long::sum);
    }

    Map<String, Long> skipped() {
        return skipped;
    }

    String name() {
        return name;
    }

    BadInputException error(long line, String cause) {
        return new BadInputException(name + ":" + line + ": " + cause);
    }

    private @Nullable String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        int c = readChar();
        if (c == '\n' && afterCarriageReturn) {
            c = readChar();
        }
        if (c < 0) {
            return null;
        }
        linesRead++;
        for (; c >= 0 && c != '\n' && c != '\r'; c = readChar()) {
            if (line.length() == LONGEST_LINE || c == 0) {
                throw error(linesRead, "this is not text; for blktrace's binary files, give blkparse's output");
            }
            // Files that were joined have a byte-order mark in the middle; DOS tools end them with Ctrl-Z.
            if (c != '\uFEFF' && c != 0x1a) {
                line.append(c == '\u00a0' ? ' ' : (char) c);
            }
        }
        afterCarriageReturn = c == '\r';
        String text = line.toString();
        if (isComment(text)) {
            skip("comments");
            return "";
        }
        return text.isBlank() ? "" : text;
    }

    /** A row that starts with a spreadsheet's error, such as #REF!, is a broken request and must not pass for a comment. */
    static boolean isComment(String text) {
        String start = text.stripLeading();
        return start.startsWith("//")
                || (start.startsWith("#") && !SPREADSHEET_ERROR.matcher(start).lookingAt());
    }

    private int readChar() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, reader.read(buffer));
        }
        return position < limit ? buffer[position++] : -1;
    }
}
