package io.duedisk.workload.trace.format;

import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** fio's iolog. Version 3 starts each line with its time in µs; version 2 has only {@code wait} lines. */
final class FioLogReader implements TraceReader {
    static final String EXPECTATION = "the line 'fio version 2 iolog' or 'fio version 3 iolog'";

    /** What the number in a {@code wait} line means. */
    enum Waits {
        /** Milliseconds since the start, as fio takes it (read_iolog_get in its iolog.c). */
        SINCE_START,
        /** Microseconds since the last wait, as fio's manual has it, and so some programs that write logs. */
        SINCE_LAST;

        Optional<FormatEvidence> recognise(FirstLines preview, ReadOptions options) {
            if (preview.count(HEADER.asMatchPredicate()) == 0 || (this == SINCE_LAST && options.format() == null)) {
                return Optional.empty();
            }
            int lines = preview.count(HEADER.asMatchPredicate().or(ACTION.asPredicate()));
            return Optional.of(new FormatEvidence(true, lines, () -> new FioLogReader(preview.text, this)));
        }
    }

    private static final Pattern HEADER =
            Pattern.compile("\\s*fio\\s+version\\s+([23])\\s+iolog\\s*", Pattern.CASE_INSENSITIVE);
    private static final Pattern ACTION = Pattern.compile("(?i)\\s(add|open|close|[a-z_]+\\s+\\d+\\s+\\d+)\\s*$");
    private static final Set<String> FILE_ACTIONS = Set.of("add", "open", "close");
    private static final Set<String> OTHER_IO = Set.of("sync", "datasync", "trim", "sync_file_range", "syncfs");

    private final TraceText text;
    private final Waits waits;
    private final NumberParser numbers;
    private int version;
    private BigDecimal timeNanos = BigDecimal.ZERO;
    private boolean waited;

    private FioLogReader(TraceText text, Waits waits) {
        this.text = text;
        this.waits = waits;
        numbers = new NumberParser(text, Separator.SPACES, '.');
    }

    @Override
    public String describeUnits() {
        String waitUnit = waits == Waits.SINCE_START ? "ms since the start" : "us since the last";
        return (version == 3 ? "times in us" : waited ? "waits in " + waitUnit : "no times")
                + ", offsets and lengths in bytes";
    }

    @Override
    public void read(Consumer<TraceRow> rows) throws IOException {
        for (String line = text.next(); line != null; line = text.next()) {
            Matcher header = HEADER.matcher(line);
            if (header.matches()) {
                if (version != 0) {
                    throw text.error("a second log starts here, as fio appends to an old file; keep only one");
                }
                version = Integer.parseInt(header.group(1));
            } else if (version == 0 && !line.isEmpty()) {
                text.remarks().skip("title lines");
            } else if (text.lineMayBeCut()
                    && !line.isEmpty()
                    && !ACTION.matcher(line).find()) {
                text.remarks().skip(Remarks.CUT_LINE);
            } else if (!line.isEmpty()) {
                readAction(Separator.SPACES.split(line), rows);
            }
        }
    }

    /** Takes the words from both ends, because a file's name may have spaces in it. */
    private void readAction(List<String> words, Consumer<TraceRow> rows) {

        boolean timed = version == 3;
        int nameStart = timed ? 1 : 0;
        int count = words.size();
        if (count > nameStart + 1 && FILE_ACTIONS.contains(words.get(count - 1).toLowerCase(Locale.ROOT))) {
            text.remarks().skip("file actions");
            return;
        }
        if (count < nameStart + 4) {
            throw text.error("expected " + (timed ? "a time, " : "") + "a file, an action, an offset and a length");
        }
        if (timed) {
            timeNanos = numbers.nanos("time", words.get(0), TraceUnits.MICROSECOND);
        }
        String action = words.get(count - 3).toLowerCase(Locale.ROOT);
        if (action.equals("read") || action.equals("write")) {
            rows.accept(new TraceRow(
                    text.lineNumber(),
                    timeNanos,
                    String.join(" ", words.subList(nameStart, count - 3)),
                    action.equals("write"),
                    numbers.bytes("offset", words.get(count - 2), TraceUnits.BYTE),
                    numbers.bytes("length", words.get(count - 1), TraceUnits.BYTE)));
        } else if (action.equals("wait") && timed) {
            text.remarks().skip("waits, which fio ignores in version 3");
        } else if (action.equals("wait")) {
            readWait(words.get(count - 2));
        } else if (OTHER_IO.contains(action)) {
            text.remarks().skip("syncs and trims");
        } else {
            throw text.error(Printable.quote(action) + " is not an action of fio's iolog");
        }
    }

    private void readWait(String amount) {
        waited = true;
        if (waits == Waits.SINCE_LAST) {
            timeNanos = timeNanos.add(numbers.nanos("wait", amount, TraceUnits.MICROSECOND));
            return;
        }
        BigDecimal untilNanos = numbers.nanos("wait", amount, TraceUnits.MILLISECOND);
        text.remarks()
                .note("took waits as fio does; its manual says us since the last wait, and for that give"
                        + " --trace-format fio-relative");
        if (untilNanos.compareTo(timeNanos) <= 0 && untilNanos.signum() > 0) {
            text.remarks()
                    .warn("some waits are for a time that has passed, so fio would not wait; the log may be written"
                            + " for --trace-format fio-relative");
        }
        timeNanos = timeNanos.max(untilNanos);
    }
}
