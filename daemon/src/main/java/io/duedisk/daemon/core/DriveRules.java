package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import io.duedisk.drive.model.Command;
import io.duedisk.drive.model.DriveMode;
import java.util.List;

/**
 * How the core uses the drive.
 *
 * @param buffersWrites false to acknowledge a write when the drive does, as Linux has no k-buffer
 * @param seesAngle whether the policy stands in for the firmware, and so gets exact costs; only in a plain mode
 */
public record DriveRules(DriveMode mode, Hints hints, boolean buffersWrites, boolean seesAngle) {

    /** For pieces that lie end to end. A merged command has the tightest of their limits. */
    Command commandFor(List<Piece> pieces) {
        Piece first = pieces.get(0);
        long limitNanos = Request.NEVER;
        if (hints == Hints.CDL) {
            for (Piece piece : pieces) {
                limitNanos = Math.min(limitNanos, piece.budgetNanos());
            }
        }
        return new Command(
                first instanceof WritePiece ? Command.Kind.WRITE : Command.Kind.READ,
                first.offset,
                (int) (pieces.get(pieces.size() - 1).end() - first.offset),
                hints == Hints.NCQ_PRIORITY && first.priority == Priority.RT,
                limitNanos,
                mode);
    }
}
