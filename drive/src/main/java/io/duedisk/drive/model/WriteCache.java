package io.duedisk.drive.model;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Firmware;
import io.duedisk.drive.FirmwareView;
import io.duedisk.drive.Head;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Place;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The writes that the drive has acknowledged and has not yet put in place. It holds their ranges, and no data. Writes
 * that touch or overlap within a track of the layout merge into one extent.
 */
final class WriteCache {
    /** Above this share of either bound, writing out no longer waits for the drive to be idle. */
    private static final double NEARLY_FULL = 0.95;

    /** How many extents on each side of the head the firmware compares. Fitted to writes over 1 GiB of nearline-8tb. */
    private static final int WINDOW = 32;

    /** A range to write. Its neighbours by address are linked, because walking the tree is several times slower. */
    static final class Extent {
        final long offset;
        final long end;
        final Place place;
        private @Nullable Extent below;
        private @Nullable Extent above;

        private Extent(long offset, long end, Place place) {
            this.offset = offset;
            this.end = end;
            this.place = place;
        }
    }

    /** The writing of an extent, and the state in which it leaves the drive. */
    record WriteOut(Extent extent, long endNanos, DriveState state) {}

    private final DiskModel layout;
    private final FirmwareView drive;
    private final Firmware.Cache limits;
    private final TreeMap<Long, Extent> extents = new TreeMap<>();

    // These two include the extent that is being written out.
    private int count;
    private long bytes;

    private int unloggedCount;
    private long unloggedBytes;

    WriteCache(Mechanics mechanics, FirmwareView drive) {
        layout = mechanics.layout();
        this.drive = drive;
        limits = mechanics.firmware().cache();
    }

    long bytes() {
        return bytes;
    }

    boolean isEmpty() {
        return count == 0;
    }

    boolean isNearlyFull() {
        return count > NEARLY_FULL * limits.extents() || (double) bytes > NEARLY_FULL * (double) limits.bytes();
    }

    /** An empty cache takes a write of any size. */
    boolean hasRoomFor(int length) {
        return count == 0 || (count < limits.extents() && bytes + length <= limits.bytes());
    }

    boolean holds(long offset, int length) {
        Extent extent = count == 0 ? null : valueOf(extents.floorEntry(offset));
        return extent != null && offset + length <= extent.end;
    }

    /** Takes a write in, and says whether it merged with one that was there. */
    boolean add(long offset, int length) {
        long trackStart = layout.startOf(layout.trackOf(offset));
        long start = offset;
        long end = offset + length;
        int countBefore = count;
        Extent below = valueOf(extents.floorEntry(Math.min(end, trackStart + layout.trackBytes() - 1)));
        for (; below != null && below.end >= start && below.offset >= trackStart; below = below.below) {
            start = Math.min(start, below.offset);
            end = Math.max(end, below.end);
            unlink(below);
            release(below);
        }
        link(new Extent(start, end, drive.placeOf(start)), below);
        count++;
        bytes += end - start;
        boolean merged = count <= countBefore;
        unloggedCount = Math.min(count, merged ? Math.max(1, unloggedCount) : unloggedCount + 1);
        unloggedBytes = Math.min(bytes, unloggedBytes + length);
        return merged;
    }

    /** Logs the writes since the last flush, and says how long that takes. They still have to be put in place. */
    long log() {
        int logged = Math.min(unloggedCount, count);
        long nanos = limits.logNanos()
                + logged * limits.logNanosPerExtent()
                + drive.meanTransferNanos(Math.min(unloggedBytes, bytes));
        unloggedCount = 0;
        unloggedBytes = 0;
        return logged == 0 ? 0 : nanos;
    }

    /** Removes the extent that the head can reach soonest. Its room is not free until it is {@linkplain #release released}. */
    WriteOut takeNearest(DriveState state, long startNanos) {
        Head head = drive.headAt(state, startNanos);
        Extent below = valueOf(extents.lowerEntry(layout.startOf(state.track())));
        Extent above = below == null ? valueOf(extents.firstEntry()) : below.above;
        double seekFactor = limits.seekPercent() / 100.0;
        Extent best = null;
        double bestNanos = Double.MAX_VALUE;
        for (int side = 0; side < 2; side++) {
            Extent extent = side == 0 ? above : below;
            for (int i = 0; i < WINDOW && extent != null; i++) {
                double nanos = head.writeOutReachNanos(extent.place, seekFactor);
                if (nanos < bestNanos) {
                    best = extent;
                    bestNanos = nanos;
                }
                extent = side == 0 ? extent.above : extent.below;
            }
        }
        unlink(Objects.requireNonNull(best, "the cache is empty"));
        long endNanos = startNanos + (long) bestNanos + drive.positionOf(best.end) - best.place.position();
        return new WriteOut(best, endNanos, drive.restingAfter(best.end, endNanos));
    }

    /** Frees the room of an extent that has been taken. */
    void release(Extent extent) {
        count--;
        bytes -= extent.end - extent.offset;
    }

    private void link(Extent extent, @Nullable Extent below) {
        extent.below = below;
        extent.above = below == null ? valueOf(extents.firstEntry()) : below.above;
        if (below != null) {
            below.above = extent;
        }
        if (extent.above != null) {
            extent.above.below = extent;
        }
        extents.put(extent.offset, extent);
    }

    private void unlink(Extent extent) {
        if (extent.below != null) {
            extent.below.above = extent.above;
        }
        if (extent.above != null) {
            extent.above.below = extent.below;
        }
        extents.remove(extent.offset);
    }

    private static @Nullable Extent valueOf(Map.@Nullable Entry<Long, Extent> entry) {
        return entry == null ? null : entry.getValue();
    }
}
