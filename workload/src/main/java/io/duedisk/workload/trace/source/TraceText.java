package io.duedisk.workload.trace.source;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Encodings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A trace's lines, whatever its encoding and line ends, and without its comments. */
public final class TraceText {
    private static final int LONGEST_LINE = 64 * 1024;
    private static final int SIGNATURE_BYTES = 320;
    private static final int PREVIEW_LINES = 2000;
    private static final int PREVIEW_CHARS = 512 * 1024;
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#(?:[A-Z/0]+[!?]|N/A|NV)(?:[,;|\\s]|$)|#{3,}[,;|\\t]+\\w");

    private final String name;
    private final byte[] signature;
    private final Reader reader;
    private final Remarks remarks = new Remarks();
    private final ArrayDeque<String> previewed = new ArrayDeque<>();
    private final StringBuilder line = new StringBuilder();
    private final char[] buffer = new char[8192];
    private int position;
    private int limit;
    private boolean afterCarriageReturn;
    private boolean endsInMidLine;
    private long linesRead;
    private long lineNumber;

    public TraceText(String name, InputStream source) throws IOException {
        this.name = name;
        InputStream in = new BufferedInputStream(source);
        signature = Unpacker.peek(in, SIGNATURE_BYTES);
        Optional<Reader> records = VscsiRows.recognise(name, signature, in);
        reader = records.isPresent() ? records.get() : Encodings.reader(in);
    }

    /** The first lines, as evidence of the format. They are still to be read. */
    public List<String> preview() throws IOException {
        for (int chars = 0; previewed.size() < PREVIEW_LINES && chars < PREVIEW_CHARS; ) {
            String next = readLine();
            if (next == null) {
                break;
            }
            previewed.add(next);
            chars += next.length();
        }
        return List.copyOf(previewed);
    }

    /** The next line, or null at the end. Blank lines and comments come back empty, so that numbering holds. */
    public @Nullable String next() throws IOException {
        String next = continuation();
        lineNumber = linesRead - previewed.size();
        return next;
    }

    /** The same, for a line that goes on with a quoted cell: errors still name the line on which the row began. */
    public @Nullable String continuation() throws IOException {
        return previewed.isEmpty() ? readLine() : previewed.removeFirst();
    }

    /** Of the line that {@link #next} returned last. */
    public long lineNumber() {
        return lineNumber;
    }

    /** Whether that line ends the file with no line end, as when a capture is stopped in the middle of a write. */
    public boolean lineMayBeCut() {
        return endsInMidLine && previewed.isEmpty();
    }

    public Remarks remarks() {
        return remarks;
    }

    public String name() {
        return name;
    }

    /** In the line that {@link #next} returned last. */
    public BadInputException error(String cause) {
        return error(lineNumber, cause);
    }

    public BadInputException error(long line, String cause) {
        return new BadInputException(name + ":" + line + ": " + cause);
    }

    private @Nullable String readLine() throws IOException {
        int c = readChar();
        if (c == '\n' && afterCarriageReturn) {
            c = readChar();
        }
        if (c < 0) {
            return null;
        }
        linesRead++;
        line.setLength(0);
        for (; c >= 0 && c != '\n' && c != '\r'; c = readChar()) {
            if (line.length() == LONGEST_LINE || c == 0) {
                throw error(linesRead, "this is not text" + BinaryFiles.explain(signature));
            }
            // Files that were joined have a byte-order mark in the middle; DOS tools end them with Ctrl-Z.
            if (c != '\uFEFF' && c != 0x1a) {
                line.append(c == '\u00a0' || c == '\u202f' ? ' ' : (char) c);
            }
        }
        afterCarriageReturn = c == '\r';
        endsInMidLine = c < 0;
        String text = line.toString();
        if (isComment(text)) {
            LostEvents.warnIfReported(text, remarks);
            remarks.skip("comments");
            return "";
        }
        return text.isBlank() ? "" : text;
    }

    /** A row that starts with a spreadsheet's error, such as #REF!, is a broken request and must not pass for a comment. */
    public static boolean isComment(String text) {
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
