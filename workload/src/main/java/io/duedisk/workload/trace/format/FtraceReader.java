package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.BlockEvent.Action;
import io.duedisk.workload.trace.source.LostEvents;
import io.duedisk.workload.trace.source.TraceText;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The block tracepoints, as ftrace, {@code trace-cmd report} and {@code perf script} print them. They differ in what
 * comes before the time, which is not needed. Other tracepoints and call stacks may lie between.
 */
final class FtraceReader extends BlockEventReader {
    private static final Map<String, Action> ACTIONS = Map.of(
            "bio_queue", Action.QUEUE,
            "bio_backmerge", Action.BACK_MERGE,
            "bio_frontmerge", Action.FRONT_MERGE,
            "io_start", Action.START,
            "rq_insert", Action.INSERT,
            "rq_issue", Action.ISSUE,
            "rq_requeue", Action.REQUEUE,
            "rq_complete", Action.COMPLETE,
            "bio_complete", Action.COMPLETE);

    private static final Pattern TRACEPOINT = Pattern.compile("(?:block:)?block_(\\w+):\\s+");
    private static final Pattern TIME = Pattern.compile("(?<![\\d.,])(\\d+[.,]\\d+):\\s+(?:\\d+\\s+)?$");
    private static final Pattern DETAILS = Pattern.compile("(" + DEVICE + ")\\s+([A-Z]+)\\s+(.*)");
    private static final Pattern ANY_TRACEPOINT = Pattern.compile("\\s\\d+[.,]\\d{6,9}:\\s+(\\d+\\s+)?[\\w:]+:(\\s|$)");
    private static final Pattern STACK_FRAME = Pattern.compile("\\s+(\\p{XDigit}+ \\S.*\\)|=> .*)");

    private FtraceReader(TraceText text) {
        super(text);
    }

    static Optional<FormatEvidence> recognise(FirstLines preview, ReadOptions options) {
        int events = preview.count(ANY_TRACEPOINT.asPredicate().or(TRACEPOINT.asPredicate()));
        int lines = events + preview.count(STACK_FRAME.asMatchPredicate());
        return Optional.of(new FormatEvidence(false, lines, () -> new FtraceReader(preview.text)))
                .filter(any -> events > 0);
    }

    @Override
    Optional<BlockEvent> readLine(String line) {
        Matcher tracepoint = TRACEPOINT.matcher(line);
        if (!tracepoint.find()) {
            LostEvents.warnIfReported(line, text.remarks());
            return skip("lines with no block event");
        }
        Action action = ACTIONS.get(tracepoint.group(1));
        if (action == null && !tracepoint.group(1).endsWith("_remap")) {
            return skip("other events");
        }
        Matcher details = DETAILS.matcher(line).region(tracepoint.end(), line.length());
        if (!details.matches()) {
            throw text.error("expected a device, flags and 'sector + count' after the event's name");
        }
        if (action == null) {
            return remap(details.group(1), details.group(3));
        }
        Matcher time = TIME.matcher(line).region(0, tracepoint.start());
        if (!time.find()) {
            throw text.error("expected a time in seconds before the event's name; keep the default clock and fields");
        }
        return event(nanos(time.group(1)), action, details.group(1), details.group(2), details.group(3));
    }

    @Override
    boolean isWhole(String line) {
        return endsLikeEvent(line) || STACK_FRAME.matcher(line).matches();
    }
}
