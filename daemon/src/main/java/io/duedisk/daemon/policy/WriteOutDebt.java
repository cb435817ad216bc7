package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Piece;

/**
 * The time that the drive still needs for the writes that its cache acknowledged early. A host cannot see the cache
 * fill, and a full one holds reads up for long stretches; so writes that can wait are sent no faster than this is paid.
 */
final class WriteOutDebt {
    /** Of a lone command's positioning. A cache holds thousands of writes, and takes them in a good order. */
    private static final double POSITIONING_SHARE = 0.4;

    private static final long MOST_NANOS = 1_000_000_000;

    private long paidAtNanos;
    private long lastWriteEnd = -1;

    long paidAtNanos() {
        return paidAtNanos;
    }

    /** To be called before {@code pace} hears of it. */
    void completed(Access access, DrivePace pace, long now) {
        Piece piece = access.piece();
        if (access.kind() == Access.Kind.WRITE) {
            double nanos = pace.transferNanos(piece)
                    + (piece.offset() == lastWriteEnd ? 0 : POSITIONING_SHARE * pace.positioningNanos(1));
            lastWriteEnd = piece.end();
            if ((double) (now - access.startNanos()) < nanos) {
                paidAtNanos = Math.max(paidAtNanos, access.startNanos()) + (long) nanos;
            }
        } else if (paidAtNanos > access.startNanos()) {
            paidAtNanos += pace.busyNanos(access, now);
        }
        // However much was forced in, the cache has a size, and the drive has been emptying it.
        paidAtNanos = Math.min(paidAtNanos, now + MOST_NANOS);
    }
}
