package io.duedisk.drive;

/**
 * When an access ends, and where its time goes. The rest of its time is command overhead.
 *
 * @param seekTracks the distance from the last access, in tracks of the layout
 * @param readAheadHit whether the drive's read-ahead served it
 * @param state the state in which it leaves the drive
 */
public record Timing(
        long startNanos,
        long endNanos,
        int seekTracks,
        long seekNanos,
        long rotationNanos,
        long transferNanos,
        boolean readAheadHit,
        DriveState state) {

    /** For work that moves nothing, such as a sync. */
    public static Timing instant(DriveState state, long nanos) {
        return new Timing(nanos, nanos, 0, 0, 0, 0, false, state);
    }

    public long serviceNanos() {
        return endNanos - startNanos;
    }
}
