package io.duedisk.drive;

import java.util.List;

/**
 * A drive's platters. Sectors fill a track, then the heads of a cylinder, then the cylinders of a zone.
 *
 * @param zones from the outside in
 */
record Geometry(int rpm, int heads, List<Zone> zones) {
    static final int SECTOR_BYTES = 512;
    static final long MINUTE_NANOS = 60_000_000_000L;

    /** Up to here, a double places a byte to the nanosecond at any real speed. A 24 TB drive has 14 million. */
    static final int MOST_TRACKS = 100_000_000;

    static final int MOST_SECTORS_PER_TRACK = 65_536;

    record Zone(int cylinders, int sectorsPerTrack) {
        int trackBytes() {
            return sectorsPerTrack * SECTOR_BYTES;
        }
    }

    double revolutionNanos() {
        return (double) MINUTE_NANOS / rpm;
    }

    long cylinders() {
        return zones.stream().mapToLong(Zone::cylinders).sum();
    }

    long tracks() {
        return cylinders() * heads;
    }

    long bytes() {
        return zones.stream().mapToLong(this::bytesOf).sum();
    }

    long bytesOf(Zone zone) {
        return (long) zone.cylinders() * heads * zone.trackBytes();
    }

    double nanosPerByte(Zone zone) {
        return revolutionNanos() / zone.trackBytes();
    }

    /** Halfway through the list of zones. */
    double middleNanosPerByte() {
        return (nanosPerByte(zones.get(zones.size() / 2)) + nanosPerByte(zones.get((zones.size() - 1) / 2))) / 2;
    }

    Zone outermost() {
        return zones.get(0);
    }

    Zone innermost() {
        return zones.get(zones.size() - 1);
    }
}
