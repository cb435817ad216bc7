package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Piece;

/**
 * The time that the drive still needs for the writes that its cache acknowledged early. A host cannot see the cache
 * fill, and a full one takes that time from the reads at once; so it counts as work that is inside the drive.
 */
final class WriteOutDebt {
    /** Of a lone command's positioning. A cache holds thousands of scattered writes, and takes them in a good order. */
    private static final double SCATTERED_SHARE = 0.4;

    /** However much was forced in, the cache has a size, and the drive has been emptying it. */
    private static final long MOST_NANOS = 1_000_000_000;

    private long paidAtNanos;
    private long lastWriteEnd = -1;

    long leftNanos(long now) {
        return Math.max(0, paidAtNanos - now);
    }

    /** To be called before {@code pace} hears of it. */
    void completed(Access access, DrivePace pace, long now) {
        if (access.kind() == Access.Kind.WRITE) {
            Piece piece = access.piece();
            double seeks = pace.continues(piece) ? 0 : piece.offset() == lastWriteEnd ? 1 : SCATTERED_SHARE;
            long nanos = (long) (pace.transferNanos(piece) + seeks * pace.accessNanos());
            paidAtNanos = Math.min(now + MOST_NANOS, Math.max(paidAtNanos, access.startNanos()) + nanos);
            lastWriteEnd = piece.end();
        }
    }
}
