package io.duedisk.workload.trace;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Sizes;

/** Where a trace's offsets land on our disk. Scaling is linear, so near requests stay near, and in the same order. */
public final class Placement {
    /** Thousands of huge devices side by side would overflow a long. Where they fit a disk, a double is exact. */
    private final double[] deviceStarts;

    private final double scale;
    private final long diskBytes;
    private final String description;

    private Placement(double[] deviceStarts, double scale, long diskBytes, String description) {
        this.deviceStarts = deviceStarts;
        this.scale = scale;
        this.diskBytes = diskBytes;
        this.description = description;
    }

    /** Every device's offsets as they are, one over another. */
    public static Placement kept(Trace trace, DiskModel disk) {
        trace.checkEndsWithin(disk.sizeBytes(), "that is the disk's size, so use --offsets scale or a larger disk");
        return new Placement(new double[trace.deviceSlots()], 1, disk.sizeBytes(), "offsets as they are");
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
        double[] starts = new double[trace.deviceSlots()];
        double span = 0;
        for (TracedDevice device : trace.devices()) {
            starts[device.index] = span;
            span += (double) (deviceBytes > 0 ? deviceBytes : device.endOffset);
        }
        double diskBytes = (double) disk.sizeBytes();
        double scale = deviceBytes > 0 || span > diskBytes ? diskBytes / span : 1;
        String offsets = scale == 1
                ? "offsets not scaled, as they fit"
                : "offsets scaled from " + Sizes.format((long) span) + " to " + Sizes.format(disk.sizeBytes());
        String devices = trace.devices().size() == 1
                ? ""
                : trace.devices().size() + " devices side by side (--device picks one of "
                        + TracedDevice.names(trace.devices()) + "), ";
        return new Placement(starts, scale, disk.sizeBytes(), devices + offsets);
    }

    long place(RequestSpool.Entry entry) {
        double offset = deviceStarts[entry.device()] + (double) entry.offset();
        if (scale == 1) {
            return (long) offset;
        }
        // On a page boundary, or scaling would make aligned requests straddle tracks.
        long scaled = Math.min((long) (offset * scale), diskBytes - entry.length());
        return scaled - scaled % Sizes.PAGE_BYTES;
    }

    String description() {
        return description;
    }
}
