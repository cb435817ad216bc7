package io.duedisk.drive;

/**
 * When an access ends, and where its time goes. What the three parts leave over is fixed overhead.
 *
 * @param readAheadHit whether the drive's read-ahead served it
 * @param arm the state that it leaves
 */
public record Timing(
        long startNanos,
        long endNanos,
        long seekNanos,
        long rotationNanos,
        long transferNanos,
        boolean readAheadHit,
        Arm arm) {

    /** For work that moves nothing, such as a sync. */
    public static Timing instant(Arm arm, long nanos) {
        return new Timing(nanos, nanos, 0, 0, 0, false, arm);
    }

    public long serviceNanos() {
        return endNanos - startNanos;
    }
}
