package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.BlockEvent.Action;
import io.duedisk.workload.trace.format.OpCodes.Meaning;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads block-layer events. The tools that print them differ only in how each line starts. */
abstract class BlockEventReader implements TraceReader {
    static final String DEVICE = "\\d{1,4},\\d{1,7}";

    /** The tracepoints print the bytes and an empty command first. */
    private static final Pattern RANGE = Pattern.compile("(?:\\d+\\s+)?(?:\\(\\)\\s+)?(\\S+)\\s+\\+\\s+(\\S+).*");

    /** What follows an event that moves no sectors: a flush, or a SCSI command with its bytes. */
    private static final Pattern NO_RANGE = Pattern.compile("(\\d+\\s+)?[\\[(].*");

    private static final Pattern REMAP_SOURCE = Pattern.compile("<-\\s+\\((" + DEVICE + ")\\)");
    private static final TraceUnits UNITS = new TraceUnits(TraceUnits.SECOND, TraceUnits.SECTOR, TraceUnits.SECTOR);

    final TraceText text;

    private final NumberParser numbers;
    private final DeviceStack stack;

    BlockEventReader(TraceText text) {
        this.text = text;
        numbers = new NumberParser(text, Separator.SPACES, null);
        stack = new DeviceStack(text);
    }

    /** The line's event, if it is part of a read or a write. */
    abstract Optional<BlockEvent> readLine(String line);

    /** Whether the file's last line, which has no line end, is all there. */
    abstract boolean isWhole(String line);

    /** Makes any remarks on the whole file. */
    void finish() {}

    @Override
    public final void read(Consumer<TraceRow> rows) throws IOException {
        RequestTracker tracker = new RequestTracker(text.remarks(), rows);
        for (String line = text.next(); line != null; line = text.next()) {
            if (!line.isEmpty() && text.lineMayBeCut() && !isWhole(line)) {
                text.remarks().skip(Remarks.CUT_LINE);
            } else if (!line.isEmpty()) {
                readLine(line).ifPresent(event -> {
                    stack.saw(event);
                    tracker.follow(event);
                });
            }
        }
        tracker.finish();
        finish();
    }

    @Override
    public final String describeUnits() {
        return UNITS.describe();
    }

    @Override
    public final Set<String> upperLayers() {
        return stack.upperLayers();
    }

    final BigDecimal nanos(String seconds) {
        return numbers.nanos("time", seconds, UNITS.timeNanos());
    }

    /** The {@code details} are what follows the flags, such as "2048 + 8 [fio]". */
    final Optional<BlockEvent> event(BigDecimal timeNanos, Action action, String device, String rwbs, String details) {

        Meaning op = OpCodes.RWBS.decode(rwbs);
        if (op == Meaning.UNKNOWN) {
            text.remarks().warn("left out events whose flags are unknown; they may be reads or writes");
        }
        if (op != Meaning.READ && op != Meaning.WRITE) {
            return skip("other events");
        }
        Matcher range = RANGE.matcher(details);
        if (!range.matches()) {
            if (NO_RANGE.matcher(details).matches()) {
                return skip("other events");
            }
            throw text.error("expected 'sector + count' after " + rwbs);
        }
        long length = numbers.bytes("count", range.group(2), UNITS.lengthBytes());
        if (length == 0) {
            return skip("other events");
        }
        long from = numbers.bytes("sector", range.group(1), UNITS.offsetBytes());
        ByteRange bytes = new ByteRange(device, op == Meaning.WRITE, from, from + length);
        return Optional.of(new BlockEvent(text.lineNumber(), timeNanos, action, bytes));
    }

    /** Its details end as in "&lt;- (253,4) 1000". */
    final Optional<BlockEvent> remap(String device, String details) {
        Matcher source = REMAP_SOURCE.matcher(details);
        if (source.find()) {
            stack.sawRemap(source.group(1), device);
        }
        return skip("other events");
    }

    final Optional<BlockEvent> skip(String kind) {
        text.remarks().skip(kind);
        return Optional.empty();
    }

    /** Every event that has sectors ends with a process or an error code, in brackets. */
    static boolean endsLikeEvent(String line) {
        return line.stripTrailing().endsWith("]");
    }
}
