package io.duedisk.workload.trace;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.trace.format.DetectedFormat;
import io.duedisk.workload.trace.format.TraceRow;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes a {@link Trace} of a reader's rows: it checks them, splits the largest, and selects the devices. */
final class TraceBuilder {
    /** The Tencent set has 5,584. */
    private static final int MOST_DEVICES = 65_536;

    /** No format can ask for more, so such a length is in some other unit. */
    private static final long LONGEST_BYTES = 1L << 32;

    private static final BigDecimal TOO_LONG_NANOS = BigDecimal.valueOf(Durations.LONGEST_NANOS + 1);

    private final TraceText text;
    private final Remarks remarks;
    private final TraceSelection selection;
    private final RequestSpool spool;
    private final Map<String, TracedDevice> devices = new HashMap<>();
    private final List<String> classes = new ArrayList<>();
    private @Nullable BigDecimal originNanos;
    private long earliestNanos;
    private long latestNanos;
    private boolean wholeSeconds = true;
    private long oversized;
    private long late;
    private long mostLateNanos;
    private long mostLateLine;

    private TraceBuilder(TraceText text, TraceSelection selection, RequestSpool spool) {
        this.text = text;
        this.selection = selection;
        this.spool = spool;
        remarks = text.remarks();
    }

    static Trace read(TraceText text, DetectedFormat detection, TraceSelection selection) throws IOException {
        RequestSpool spool = new RequestSpool();
        try {
            TraceBuilder builder = new TraceBuilder(text, selection, spool);
            detection.reader().read(builder::add);
            return builder.finish(detection);
        } catch (IOException | RuntimeException e) {
            spool.discard();
            throw e;
        }
    }

    private void add(TraceRow row) {
        if (row.length() == 0) {
            remarks.skip("requests of no bytes");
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
        long timeNanos = timeNanos(row);
        int classIndex = classIndex(row);
        oversized += row.length() > Sizes.LARGEST_REQUEST_BYTES ? 1 : 0;
        for (long done = 0; done < row.length(); done += Sizes.LARGEST_REQUEST_BYTES) {
            int length = (int) Math.min(Sizes.LARGEST_REQUEST_BYTES, row.length() - done);
            RequestSpool.Entry entry = new RequestSpool.Entry(
                    timeNanos, device.index, row.write(), row.offset() + done, length, row.budgetNanos(), classIndex);
            device.count(entry, row.line());
            spool.append(entry);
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

    /** Counted from the first row, which need not be the earliest. */
    private long timeNanos(TraceRow row) {
        if (originNanos == null) {
            originNanos = row.timeNanos();
            wholeSeconds = originNanos
                            .remainder(BigDecimal.valueOf(SpreadEntries.SECOND_NANOS))
                            .signum()
                    == 0;
        }
        BigDecimal elapsed = row.timeNanos().subtract(originNanos);
        long nanos = elapsed.min(TOO_LONG_NANOS)
                .max(TOO_LONG_NANOS.negate())
                .setScale(0, RoundingMode.HALF_UP)
                .longValue();
        if (nanos < latestNanos) {
            late++;
            if (latestNanos - nanos > mostLateNanos) {
                mostLateNanos = latestNanos - nanos;
                mostLateLine = row.line();
            }
        }
        earliestNanos = Math.min(earliestNanos, nanos);
        latestNanos = Math.max(latestNanos, nanos);
        if (latestNanos - earliestNanos > Durations.LONGEST_NANOS) {
            throw text.error(row.line(), "this request is over ten years from another; check its time and the unit");
        }
        wholeSeconds &= nanos % SpreadEntries.SECOND_NANOS == 0;
        return nanos;
    }

    private Trace finish(DetectedFormat detection) {
        spool.finish();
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
        noteRepairs();
        // A file with no times at all has zero for each.
        boolean rounded =
                wholeSeconds && originNanos != null && (originNanos.signum() != 0 || latestNanos > earliestNanos);
        boolean spread = rounded
                && requireNonNullElse(selection.spread(), !detection.format().hasExactTimes());
        return new Trace(text, detection, spool, replayed, List.copyOf(classes), spread);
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
                    + upper.stream().mapToLong(device -> device.requests).sum() + " requests to "
                    + TracedDevice.names(upper) + " above it; --device takes another");
        }
    }

    private void noteRepairs() {
        if (oversized > 0) {
            remarks.note("split " + oversized + " requests into parts of at most "
                    + Sizes.format(Sizes.LARGEST_REQUEST_BYTES));
        }
        if (late > 0) {
            remarks.note("put " + late + " requests back in time order, line " + mostLateLine + " the furthest, by "
                    + Durations.format(mostLateNanos));
        }
        if (2 * mostLateNanos > latestNanos - earliestNanos && mostLateNanos > 10 * SpreadEntries.SECOND_NANOS) {
            remarks.warn("time goes far back at line " + mostLateLine
                    + "; if the file is several captures joined, they now overlap");
        }
    }
}
