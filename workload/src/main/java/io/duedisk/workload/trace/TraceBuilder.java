package io.duedisk.workload.trace;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.trace.format.DetectedFormat;
import io.duedisk.workload.trace.format.TraceRow;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Makes a {@link Trace} of a reader's rows: it checks them, splits the largest, and selects the devices. */
final class TraceBuilder {
    /** The Tencent set has 5,584. */
    private static final int MOST_DEVICES = 65_536;

    /** No format can ask for more, so such a length is in some other unit. */
    private static final long LONGEST_BYTES = 1L << 32;

    private final TraceText text;
    private final Remarks remarks;
    private final TraceSelection selection;
    private final RequestSpool spool;
    private final TraceClock clock;
    private final Map<String, TracedDevice> devices = new HashMap<>();
    private final List<String> classes = new ArrayList<>();
    private long oversized;

    private TraceBuilder(TraceText text, TraceSelection selection, RequestSpool spool) {
        this.text = text;
        this.selection = selection;
        this.spool = spool;
        remarks = text.remarks();
        clock = new TraceClock(text);
    }

    static Trace read(TraceText text, DetectedFormat detection, TraceSelection selection) throws IOException {
        try (RequestSpool spool = new RequestSpool()) {
            TraceBuilder builder = new TraceBuilder(text, selection, spool);
            detection.reader().read(builder::add);
            return builder.finish(detection);
        }
    }

    private void add(TraceRow row) {
        if (row.length() == 0) {
            remarks.skip(Remarks.NO_BYTES);
            return;
        }
        if (selection.device() != null && !selection.device().equalsIgnoreCase(row.device())) {
            remarks.skip("requests to other devices");
            if (devices.size() < MOST_DEVICES - 1) {
                device(row);
            }
            return;
        }
        if (row.length() > LONGEST_BYTES) {
            throw text.error(
                    row.line(),
                    "length " + row.length() + " is over " + Sizes.format(LONGEST_BYTES) + "; check its unit");
        }
        TracedDevice device = device(row);
        long timeNanos = clock.timeNanos(row);
        int classIndex = classIndex(row);
        oversized += row.length() > Sizes.LARGEST_REQUEST_BYTES ? 1 : 0;
        for (long done = 0; done < row.length(); done += Sizes.LARGEST_REQUEST_BYTES) {
            int length = (int) Math.min(Sizes.LARGEST_REQUEST_BYTES, row.length() - done);
            TracedRequest request = new TracedRequest(
                    timeNanos, device.index, row.write(), row.offset() + done, length, row.budgetNanos(), classIndex);
            device.count(request, row.line());
            spool.append(request);
        }
    }

    private TracedDevice device(TraceRow row) {
        TracedDevice device = devices.computeIfAbsent(row.device(), name -> new TracedDevice(name, devices.size()));
        if (devices.size() > MOST_DEVICES) {
            throw text.error(row.line(), "there are over " + MOST_DEVICES + " devices; pick one with --device");
        }
        return device;
    }

    private int classIndex(TraceRow row) {
        if (!classes.contains(row.className())) {
            if (classes.size() == ClassNames.MOST_CLASSES) {
                throw text.error(row.line(), "there are over " + ClassNames.MOST_CLASSES + " classes; join some");
            }
            classes.add(BadInputException.naming(text.name() + ":" + row.line(), row.className(), ClassNames::check));
        }
        return classes.indexOf(row.className());
    }

    private Trace finish(DetectedFormat detection) {
        spool.flush();
        Set<String> upperLayers =
                selection.device() == null ? detection.reader().upperLayers() : Set.of();
        List<TracedDevice> replayed = devices(device -> device.requests > 0 && !upperLayers.contains(device.name));
        if (replayed.isEmpty()) {
            throw new BadInputException(text.name() + " holds no requests"
                    + (selection.device() == null || devices.isEmpty()
                            ? "; " + remarks.describeSkipped()
                            : " to that --device; it has " + TracedDevice.names(devices(device -> true))));
        }
        noteLayers(replayed, devices(device -> upperLayers.contains(device.name)));
        if (oversized > 0) {
            remarks.note("split " + oversized + " requests into parts of at most "
                    + Sizes.format(Sizes.LARGEST_REQUEST_BYTES));
        }
        clock.remarkOnOrder(remarks);
        return trace(detection, replayed);
    }

    private Trace trace(DetectedFormat detection, List<TracedDevice> replayed) {
        BitSet indexes = new BitSet();
        replayed.forEach(device -> indexes.set(device.index));
        long firstNanos =
                replayed.stream().mapToLong(device -> device.firstNanos).min().orElseThrow();
        long spanNanos =
                replayed.stream().mapToLong(device -> device.lastNanos).max().orElseThrow() - firstNanos;
        Iterable<TracedRequest> asTraced = () -> spool.requests(firstNanos)
                .filter(request -> indexes.get(request.device()))
                .iterator();
        boolean spread = clock.isInWholeSeconds()
                && requireNonNullElse(selection.spread(), !detection.format().hasExactTimes());
        Iterable<TracedRequest> inOrder = spread ? () -> new SpreadRequests(asTraced) : asTraced;
        long durationNanos = spread ? measureSpread(inOrder) : spanNanos;

        long requests = total(replayed, device -> device.requests);
        long writes = total(replayed, device -> device.writes);
        long reads = requests - writes;
        List<String> description = List.of(
                text.name() + ": " + detection.format().label() + " format, " + requests + " requests (" + reads
                        + " reads, " + writes + " writes; " + Numbers.format(100.0 * reads / requests, 2)
                        + "% reads) over " + Trace.seconds(spanNanos),
                "  " + detection.reader().describeUnits() + "; " + Sizes.format(total(replayed, device -> device.bytes))
                        + " in all");
        return new Trace(
                text, detection.format(), replayed, classes, inOrder, requests, writes, durationNanos, description);
    }

    private long measureSpread(Iterable<TracedRequest> spread) {
        long lastNanos = 0;
        boolean moved = false;
        for (TracedRequest request : spread) {
            lastNanos = request.timeNanos();
            moved |= lastNanos % SpreadRequests.SECOND_NANOS != 0;
        }
        if (moved) {
            remarks.note("times are in whole seconds, so each second's requests were spread evenly over it, which"
                    + " hides any shorter burst; --no-spread keeps them together");
        }
        return lastNanos;
    }

    private static long total(List<TracedDevice> devices, ToLongFunction<TracedDevice> figure) {
        return devices.stream().mapToLong(figure).sum();
    }

    private List<TracedDevice> devices(Predicate<TracedDevice> test) {
        return devices.values().stream()
                .filter(test)
                .sorted(Comparator.comparing(device -> device.name))
                .toList();
    }

    private void noteLayers(List<TracedDevice> lowest, List<TracedDevice> upper) {
        if (!upper.isEmpty()) {
            remarks.note("took the lowest layer of devices, " + TracedDevice.names(lowest) + ", and left out the "
                    + total(upper, device -> device.requests) + " requests to "
                    + TracedDevice.names(upper) + " above it; --device takes another");
        }
    }
}
