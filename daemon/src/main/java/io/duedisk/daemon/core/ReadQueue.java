package io.duedisk.daemon.core;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;

/**
 * The read pieces that the policy chooses among, split by whether they are <em>lost</em>: sure to miss their deadlines.
 */
final class ReadQueue {
    /** Not yet found to be lost. A piece is checked only when a policy asks, and moved at most once. */
    final PieceIndex hopeful = new PieceIndex();

    final PieceIndex lost = new PieceIndex();

    /** Of the reads that have a deadline. */
    final ArrivalRate arrivals = new ArrivalRate(0);

    private final Mechanics disk;

    ReadQueue(Mechanics disk) {
        this.disk = disk;
    }

    /** Moves up to {@code most} of the most urgent pieces to {@link #lost}, stopping at one that can be met. */
    void sortOutLost(long now, DriveState state, int most) {
        for (int moved = 0; moved < most; moved++) {
            if (!(hopeful.byDeadline.first() instanceof ReadPiece piece) || piece.read.canBeMet(disk, now, state)) {
                return;
            }
            piece.moveTo(lost);
        }
    }
}
