package io.duedisk.workload.trace;

import io.duedisk.disk.DiskModel;
import io.duedisk.platform.text.Sizes;
import java.util.HashMap;
import java.util.Map;

/**
 * Where a trace's offsets land on our disk. Scaling is linear, so near requests stay near, and in the same order.
 *
 * @param deviceStarts by index. Thousands of huge devices would overflow a long; where they fit a disk, a double is exact
 */
public record Placement(Map<Integer, Double> deviceStarts, double scale, long diskBytes, String description) {

    /** Every device's offsets as they are, one over another. */
    public static Placement kept(Trace trace, DiskModel disk) {
        checkEndsWithin(trace, disk.sizeBytes(), "that is the disk's size, so use --offsets scale or a larger disk");
        return new Placement(Map.of(), 1, disk.sizeBytes(), "offsets as they are");
    }

    /**
     * The devices side by side. If {@code deviceBytes} gives their size, they then fill the disk. If it is zero, each
     * ends at its highest request, and they are shrunk only if they do not fit.
     */
    public static Placement scaled(Trace trace, DiskModel disk, long deviceBytes) {
        for (TracedDevice device : trace.devices()) {
            if (device.longestBytes > disk.sizeBytes()) {
                throw trace.text()
                        .error(
                                device.longestLine,
                                "length " + device.longestBytes + " is more than the whole disk; use a larger disk");
            }
        }
        if (deviceBytes > 0) {
            checkEndsWithin(trace, deviceBytes, "raise --source-size");
        }
        Map<Integer, Double> starts = new HashMap<>();
        double span = 0;
        for (TracedDevice device : trace.devices()) {
            starts.put(device.index, span);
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

    private static void checkEndsWithin(Trace trace, long bytes, String remedy) {
        for (TracedDevice device : trace.devices()) {
            if (device.endOffset > bytes) {
                throw trace.text()
                        .error(
                                device.endLine,
                                "this request ends at byte " + device.endOffset + ", past " + bytes + "; " + remedy);
            }
        }
    }

    long place(TracedRequest request) {
        double offset = deviceStarts.getOrDefault(request.device(), 0.0) + (double) request.offset();
        if (scale == 1) {
            return (long) offset;
        }
        // On a page boundary, or scaling would make aligned requests straddle tracks.
        long scaled = Math.min((long) (offset * scale), diskBytes - request.length());
        return scaled - scaled % Sizes.PAGE_BYTES;
    }
}
