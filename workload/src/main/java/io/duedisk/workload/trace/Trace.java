package io.duedisk.workload.trace;

import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.trace.format.DetectedFormat;
import io.duedisk.workload.trace.format.TraceFormat;
import io.duedisk.workload.trace.source.Remarks;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;

/** A trace that has been read and checked: its requests, from time zero, and what is known about them. */
public final class Trace {
    private final TraceText text;
    private final TraceFormat format;
    private final String units;
    private final RequestSpool spool;
    private final List<TracedDevice> devices;
    private final BitSet deviceIndexes = new BitSet();
    private final List<String> classes;
    private final boolean spread;
    private final long requests;
    private final long firstNanos;

    /** As the file has it, before any spreading. */
    private final long spanNanos;

    private final long durationNanos;

    Trace(
            TraceText text,
            DetectedFormat detection,
            RequestSpool spool,
            List<TracedDevice> devices,
            List<String> classes,
            boolean spread) {
        this.classes = classes;
        this.text = text;
        this.spool = spool;
        this.devices = devices;
        this.spread = spread;
        format = detection.format();
        units = detection.reader().describeUnits();
        devices.forEach(device -> deviceIndexes.set(device.index));
        requests = total(device -> device.requests);
        firstNanos =
                devices.stream().mapToLong(device -> device.firstNanos).min().orElseThrow();
        spanNanos = devices.stream().mapToLong(device -> device.lastNanos).max().orElseThrow() - firstNanos;
        durationNanos = spread ? measureSpread() : spanNanos;
    }

    private long measureSpread() {
        long lastNanos = 0;
        boolean moved = false;
        for (Iterator<RequestSpool.Entry> entries = entries(); entries.hasNext(); ) {
            lastNanos = entries.next().timeNanos();
            moved |= lastNanos % SpreadEntries.SECOND_NANOS != 0;
        }
        if (moved) {
            remarks()
                    .note("times are in whole seconds, so each second's requests were spread evenly over it, which"
                            + " hides any shorter burst; --no-spread keeps them together");
        }
        return lastNanos;
    }

    /** Frees the temporary file now, and not when the process ends. */
    public void discard() throws IOException {
        spool.discard();
    }

    public TraceFormat format() {
        return format;
    }

    public long requests() {
        return requests;
    }

    long writes() {
        return total(device -> device.writes);
    }

    private long total(ToLongFunction<TracedDevice> figure) {
        return devices.stream().mapToLong(figure).sum();
    }

    long durationNanos() {
        return durationNanos;
    }

    String name() {
        return text.name();
    }

    /** Those that are replayed, in the order of their names. */
    List<TracedDevice> devices() {
        return devices;
    }

    /** In the order in which the file first has them. */
    List<String> classes() {
        return classes;
    }

    /** Above every device's index. */
    int deviceSlots() {
        return deviceIndexes.length();
    }

    /** A pass over the requests in time order. Passes may run on several threads. */
    Iterator<RequestSpool.Entry> entries() {
        return spread ? new SpreadEntries(unspread(), unspread()) : unspread();
    }

    private Iterator<RequestSpool.Entry> unspread() {
        return spool.entries(deviceIndexes::get, firstNanos);
    }

    Remarks remarks() {
        return text.remarks();
    }

    /** The counts, and the units that they rest on. */
    List<String> describe() {
        long reads = requests - writes();
        return List.of(
                name() + ": " + format.label() + " format, " + requests + " requests (" + reads + " reads, " + writes()
                        + " writes; " + Numbers.format(100.0 * reads / requests, 2) + "% reads) over "
                        + seconds(spanNanos),
                "  " + units + "; " + Sizes.format(total(device -> device.bytes)) + " in all");
    }

    static String seconds(long nanos) {
        return Numbers.format(nanos / 1e9, 3) + " s";
    }

    void checkRequestsFit(long diskBytes) {
        for (TracedDevice device : devices) {
            if (device.longestBytes > diskBytes) {
                throw text.error(
                        device.longestLine,
                        "length " + device.longestBytes + " is more than the whole disk; use a larger disk");
            }
        }
    }

    void checkEndsWithin(long bytes, String remedy) {
        for (TracedDevice device : devices) {
            if (device.endOffset > bytes) {
                throw text.error(
                        device.endLine,
                        "this request ends at byte " + device.endOffset + ", past " + bytes + "; " + remedy);
            }
        }
    }
}
