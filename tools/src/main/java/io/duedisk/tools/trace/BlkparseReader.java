package io.duedisk.tools.trace;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * blkparse's default output. A request may show as queued (Q), issued (D) and completed (C); it is replayed once, at the
 * first of those that the file has. Later events are matched to earlier ones by their sectors, through merges and splits.
 */
final class BlkparseReader implements TraceReader {
    private static final long SECOND = 1_000_000_000;
    private static final Pattern EVENT = Pattern.compile(
            "\\s*(\\d+,\\d+)\\s+\\d+\\s+\\d+\\s+(\\d+[.,]\\d+)\\s+\\d+\\s+([A-Za-z]{1,2})\\s+([A-Z]+)\\b\\s*(.*)");
    private static final Pattern RANGE = Pattern.compile("(\\S+)\\s+([+/])\\s+(\\S+).*");

    /** What follows an event that moves no sectors: a flush, or a SCSI command with its bytes. */
    private static final Pattern NO_RANGE = Pattern.compile("(\\d+\\s+)?[\\[(].*[\\])]\\s*");

    private static final Pattern SUMMARY = Pattern.compile(
            "(CPU\\s*\\d+|Total) \\(.*\\):\\s*|Throughput \\(R/W\\).*|Events \\(.*|Skips: .*|Input file .*"
                    + "|\\s+(Reads|Read|Writes?|PC|IO unplugs|Timer unplugs)\\b.*:.*|Trace started at .*");

    /** Ranges that have been seen at one stage and not yet at the next. */
    private static final class Pending {
        /** Far above any real queue. A file of Q events alone never clears them. */
        private static final int MOST = 65_536;

        private record Start(String stream, long offset) {}

        private final Map<Start, ArrayDeque<Long>> ends = new LinkedHashMap<>();
        private int size;

        void add(String stream, long from, long to) {
            ends.computeIfAbsent(new Start(stream, from), start -> new ArrayDeque<>(1))
                    .add(to);
            if (++size > MOST) {
                pop(ends.keySet().iterator().next());
            }
        }

        /** Removes the ranges that make up this one, and says whether there were any. */
        boolean take(String stream, long from, long to) {
            long reached = from;
            while (reached < to && ends.containsKey(new Start(stream, reached))) {
                reached = pop(new Start(stream, reached));
            }
            if (reached > to) {
                add(stream, to, reached);
            }
            return reached > from;
        }

        private long pop(Start start) {
            ArrayDeque<Long> queue = requireNonNull(ends.get(start));
            if (queue.size() == 1) {
                ends.remove(start);
            }
            size--;
            return queue.removeFirst();
        }
    }

    private final TraceText text;
    private final Figures figures;
    private final Pending queued = new Pending();
    private final Pending issued = new Pending();

    private BlkparseReader(TraceText text) {
        this.text = text;
        figures = new Figures(text, Separator.SPACES, null);
    }

    static Optional<TraceReader> recognise(TraceText text) throws IOException {
        return text.preview().stream().anyMatch(EVENT.asMatchPredicate())
                ? Optional.of(new BlkparseReader(text))
                : Optional.empty();
    }

    @Override
    public void read(Consumer<Row> rows) throws IOException {
        boolean started = false;
        for (String line = text.next(); line != null; line = text.next()) {
            Matcher event = EVENT.matcher(line);
            if (event.matches()) {
                started = true;
                readEvent(event, rows);
            } else if (SUMMARY.matcher(line).matches()) {
                text.skip("summary lines");
            } else if (!started && line.matches("\\s*[^\\d\\s].*")) {
                text.skip("title lines");
            } else if (!line.isEmpty()) {
                throw text.error(
                        text.lineNumber(), "this is neither an event nor the summary of blkparse's default output");
            }
        }
    }

    private void readEvent(Matcher event, Consumer<Row> rows) {
        long line = text.lineNumber();
        String action = event.group(3);
        String kind = event.group(4);
        boolean write = kind.contains("W");
        boolean movesData = (write || kind.contains("R")) && !kind.contains("D");
        Matcher range = RANGE.matcher(event.group(5));
        if (!movesData
                || !action.matches("[QDCRX]")
                || (!range.matches() && NO_RANGE.matcher(event.group(5)).matches())) {
            text.skip("other events");
            return;
        }
        if (!range.matches()) {
            throw text.error(line, "expected 'sector + count' after " + action + " " + kind);
        }
        long from = figures.bytes(line, "sector", range.group(1), Layout.SECTOR_BYTES);
        long second = figures.bytes(line, "count", range.group(3), Layout.SECTOR_BYTES);
        long to = range.group(2).equals("+") ? from + second : second;
        if (to > from && isFirstSighting(action, event.group(1) + write, from, to)) {
            rows.accept(new Row(
                    line,
                    figures.nanos(line, "time", event.group(2), SECOND),
                    event.group(1),
                    write,
                    from,
                    to - from,
                    Row.UNSTATED));
        } else {
            text.skip("other events");
        }
    }

    private boolean isFirstSighting(String action, String stream, long from, long to) {
        switch (action) {
            case "Q" -> {
                queued.add(stream, from, to);
                return true;
            }
            case "D" -> {
                issued.add(stream, from, to);
                return !queued.take(stream, from, to);
            }
            case "C" -> {
                return !issued.take(stream, from, to) && !queued.take(stream, from, to);
            }
            default -> {
                // A requeue (R) will be issued again, and the parts of a split (X) may be issued in any order.
                if ((action.equals("R") ? issued : queued).take(stream, from, to)) {
                    queued.add(stream, from, to);
                }
                return false;
            }
        }
    }
}
