package io.duedisk.daemon.core;

import io.duedisk.disk.DiskModel;
import org.jspecify.annotations.Nullable;

/** The read pieces that the policy chooses among, split by whether they are known to be lost. */
final class ReadQueue {
    /** Not yet found to be lost. A piece is checked only when a policy asks, and moved at most once. */
    final PieceIndex hopeful = new PieceIndex();

    final PieceIndex lost = new PieceIndex();

    private final DiskModel disk;

    ReadQueue(DiskModel disk) {
        this.disk = disk;
    }

    @Nullable
    Piece mostUrgentFeasible(long now, int head) {
        Piece piece = hopeful.mostUrgent();
        while (piece != null && !((ReadPiece) piece).read.canBeMet(disk, now, head)) {
            piece.moveTo(lost);
            piece = hopeful.mostUrgent();
        }
        return piece;
    }
}
