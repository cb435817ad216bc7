package io.duedisk.drive;

/**
 * What a drive's electronics add to its platters and its arm.
 *
 * @param overheadNanos before an access to the platters
 * @param hitOverheadNanos before a read from the read-ahead segment
 * @param minPositionNanos the least time to settle on a track, even with no seek
 */
record Controller(
        long overheadNanos,
        long hitOverheadNanos,
        long minPositionNanos,
        long busBytesPerSecond,
        int readAheadSectors) {

    long readAheadBytes() {
        return (long) readAheadSectors * Geometry.SECTOR_BYTES;
    }

    double busNanosPerByte() {
        return 1e9 / (double) busBytesPerSecond;
    }
}
