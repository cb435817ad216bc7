package io.duedisk.tools.trace;

import io.duedisk.text.Printable;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** fio's iolog. Version 3 starts each line with its time; version 2 has only {@code wait} lines. Both count in µs. */
final class FioLogReader implements TraceReader {
    private static final long MICROSECOND = 1000;
    private static final Pattern HEADER =
            Pattern.compile("\\s*fio\\s+version\\s+([23])\\s+iolog\\s*", Pattern.CASE_INSENSITIVE);
    private static final Set<String> FILE_ACTIONS = Set.of("add", "open", "close");
    private static final Set<String> OTHER_IO = Set.of("sync", "datasync", "trim", "sync_file_range");

    private final TraceText text;
    private final Figures figures;
    private BigDecimal timeNanos = BigDecimal.ZERO;

    private FioLogReader(TraceText text) {
        this.text = text;
        figures = new Figures(text, Separator.SPACES, '.');
    }

    static Optional<TraceReader> recognise(TraceText text) throws IOException {
        return text.preview().stream().anyMatch(HEADER.asMatchPredicate())
                ? Optional.of(new FioLogReader(text))
                : Optional.empty();
    }

    @Override
    public void read(Consumer<Row> rows) throws IOException {
        String version = null;
        for (String line = text.next(); line != null; line = text.next()) {
            Matcher header = HEADER.matcher(line);
            if (header.matches()) {
                if (version != null) {
                    throw text.error(
                            text.lineNumber(),
                            "a second log starts here, as fio appends to an old file; keep only one");
                }
                version = header.group(1);
            } else if (version == null && !line.isEmpty()) {
                text.skip("title lines");
            } else if (!line.isEmpty()) {
                readAction(Separator.SPACES.split(line), "3".equals(version), rows);
            }
        }
    }

    /** Takes the words from both ends, because a file's name may have spaces in it. */
    private void readAction(List<String> words, boolean timed, Consumer<Row> rows) {
        long line = text.lineNumber();
        int nameStart = timed ? 1 : 0;
        int count = words.size();
        if (count > nameStart + 1 && FILE_ACTIONS.contains(words.get(count - 1).toLowerCase(Locale.ROOT))) {
            text.skip("file actions");
            return;
        }
        if (count < nameStart + 4) {
            throw text.error(
                    line, "expected " + (timed ? "a time, " : "") + "a file, an action, an offset and a length");
        }
        if (timed) {
            timeNanos = figures.nanos(line, "time", words.get(0), MICROSECOND);
        }
        String action = words.get(count - 3).toLowerCase(Locale.ROOT);
        if (action.equals("read") || action.equals("write")) {
            rows.accept(new Row(
                    line,
                    timeNanos,
                    String.join(" ", words.subList(nameStart, count - 3)),
                    action.equals("write"),
                    figures.bytes(line, "offset", words.get(count - 2), 1),
                    figures.bytes(line, "length", words.get(count - 1), 1),
                    Row.UNSTATED));
        } else if (action.equals("wait") && !timed) {
            timeNanos = timeNanos.add(figures.nanos(line, "wait", words.get(count - 2), MICROSECOND));
        } else if (OTHER_IO.contains(action)) {
            text.skip("syncs and trims");
        } else {
            throw text.error(line, Printable.quote(action) + " is not an action of this version of fio's iolog");
        }
    }
}
