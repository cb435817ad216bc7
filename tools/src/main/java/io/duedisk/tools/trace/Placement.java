package io.duedisk.tools.trace;

import static java.util.stream.Collectors.joining;

import io.duedisk.cli.DiskOptions;
import io.duedisk.disk.DiskModel;
import io.duedisk.text.Printable;
import io.duedisk.text.Sizes;

/** Where a trace's offsets land on our disk. Scaling is linear, so near requests stay near, and in the same order. */
public final class Placement {
    private final long[] deviceStarts;
    private final double scale;
    private final long diskBytes;
    private final String description;

    private Placement(long[] deviceStarts, double scale, long diskBytes, String description) {
        this.deviceStarts = deviceStarts;
        this.scale = scale;
        this.diskBytes = diskBytes;
        this.description = description;
    }

    /** Every device's offsets as they are, one over another. */
    public static Placement kept(Trace trace, DiskModel disk) {
        trace.checkEndsWithin(disk.sizeBytes(), "that is the disk's size, so use --offsets scale or a larger disk");
        return new Placement(new long[trace.devices().size()], 1, disk.sizeBytes(), "offsets as they are");
    }

    /**
     * The devices side by side. If {@code deviceBytes} gives their size, they then fill the disk. If it is zero, each
     * ends at its highest request, and they are shrunk only if they do not fit.
     */
    public static Placement scaled(Trace trace, DiskModel disk, long deviceBytes) {
        trace.checkRequestsFit(disk.sizeBytes());
        if (deviceBytes > 0) {
            trace.checkEndsWithin(deviceBytes, "raise --source-size");
        }
        long[] starts = new long[trace.devices().size()];
        long span = 0;
        for (Trace.Device device : trace.devices().values()) {
            starts[device.index] = span;
            span += deviceBytes > 0 ? Math.min(deviceBytes, 1L << 50) : device.endOffset;
        }
        double scale = deviceBytes > 0 || span > disk.sizeBytes() ? (double) disk.sizeBytes() / span : 1;
        String devices = starts.length == 1
                ? ""
                : starts.length + " devices side by side (--device picks one of "
                        + trace.devices().keySet().stream()
                                .limit(8)
                                .map(Printable::quote)
                                .collect(joining(" "))
                        + (starts.length > 8 ? " ...), " : "), ");
        String offsets = scale == 1
                ? "offsets not scaled, as they fit"
                : "offsets scaled from " + Sizes.format(span) + " to " + Sizes.format(disk.sizeBytes());
        return new Placement(starts, scale, disk.sizeBytes(), devices + offsets);
    }

    long place(Spool.Entry entry) {
        long offset = deviceStarts[entry.device()] + entry.offset();
        if (scale == 1) {
            return offset;
        }
        // On a page boundary, or scaling would make aligned requests straddle tracks.
        long scaled = Math.min((long) (offset * scale), diskBytes - entry.length());
        return scaled - scaled % DiskOptions.PAGE_BYTES;
    }

    String description() {
        return description;
    }
}
