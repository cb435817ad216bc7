package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.BlockEvent.Action;
import io.duedisk.workload.trace.source.LostEvents;
import io.duedisk.workload.trace.source.TraceText;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** blkparse's default output, with or without the statistics of -s and the elapsed times of -t. */
final class BlkparseReader extends BlockEventReader {
    private static final Pattern EVENT = Pattern.compile("\\s*(?:\\^C\\s*)?(" + DEVICE
            + ")\\s+\\d+\\s+-?\\d+\\s+(-?\\d+[.,]\\d+)\\s+\\d+\\s+([A-Za-z]{1,2})\\s+([A-Z]+)\\b\\s*(.*)");

    /** The statistics of a device, a CPU or a process, and what blktrace prints when both share a terminal. */
    private static final Pattern SUMMARY =
            Pattern.compile("(\\^C)?((CPU\\s*\\d+|Total) \\(.*\\):|.{0,32} \\(\\d+(, \\.\\.\\.)?\\)"
                    + "|(Throughput \\(R/W\\)|Events \\(|Skips: |Input file |Trace started at |discarded traces |Consider using |=== ).*"
                    + "|(Reads?|Writes?|PC|IO unplugs|Timer unplugs|\\w+ wait|CPU\\s*\\d+|Total)\\b.*:.*|)");

    private static final Map<String, Action> ACTIONS = Map.of(
            "Q", Action.QUEUE,
            "M", Action.BACK_MERGE,
            "F", Action.FRONT_MERGE,
            "I", Action.INSERT,
            "D", Action.ISSUE,
            "R", Action.REQUEUE,
            "C", Action.COMPLETE);

    /**
     * Reading a pipe, blkparse counts from the first event that it gets, which another CPU's may precede. It prints
     * those negative times as unsigned nanoseconds, with the seconds cut to 32 bits: just short of this.
     */
    private static final BigDecimal WRAP_NANOS = new BigDecimal("1266874889709551616");

    private static final BigDecimal EARLIEST_WRAPPED_NANOS = WRAP_NANOS.subtract(new BigDecimal("3600e9"));

    private boolean started;
    private long wrapped;

    private BlkparseReader(TraceText text) {
        super(text);
    }

    static Optional<FormatEvidence> recognise(FirstLines preview, ReadOptions options) {
        int events = preview.count(EVENT.asMatchPredicate());
        int lines = events + preview.count(BlkparseReader::isSummary);
        return Optional.of(new FormatEvidence(false, lines, () -> new BlkparseReader(preview.text)))
                .filter(any -> events > 0);
    }

    private static boolean isSummary(String line) {
        return SUMMARY.matcher(line.strip().replaceAll("\\s+", " ")).matches();
    }

    @Override
    Optional<BlockEvent> readLine(String line) {
        Matcher event = EVENT.matcher(line);
        if (event.matches()) {
            started = true;
            return readEvent(event);
        }
        if (LostEvents.warnIfReported(line, text.remarks()) || isSummary(line)) {
            return skip("summary lines");
        }
        if (!started && !Character.isDigit(line.strip().charAt(0))) {
            return skip("title lines");
        }
        throw text.error("this is neither an event nor the summary of blkparse's default output");
    }

    private Optional<BlockEvent> readEvent(Matcher event) {
        if (event.group(3).equals("A")) {
            return remap(event.group(1), event.group(5));
        }
        Action action = ACTIONS.get(event.group(3));
        return action == null
                ? skip("other events")
                : event(unwrap(nanos(event.group(2))), action, event.group(1), event.group(4), event.group(5));
    }

    private BigDecimal unwrap(BigDecimal nanos) {
        if (nanos.compareTo(EARLIEST_WRAPPED_NANOS) < 0 || nanos.compareTo(WRAP_NANOS) > 0) {
            return nanos;
        }
        wrapped++;
        return nanos.subtract(WRAP_NANOS);
    }

    @Override
    boolean isWhole(String line) {
        return endsLikeEvent(line) || isSummary(line);
    }

    @Override
    void finish() {
        if (wrapped > 0) {
            text.remarks().note("the clock had wrapped in " + wrapped + " events; they lie just before time zero");
        }
    }
}
