package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import java.util.function.LongSupplier;

/** Takes reads from arrival to reply: cutting them into pieces, answering from the k-buffer, and dropping the lost. */
final class ReadPath {
    private final Mechanics disk;
    private final PieceAddresses addresses;
    private final ReadQueue queue;
    private final WriteBuffer buffer;
    private final Replies replies;
    private final LongSupplier nextNumber;
    private final FailFastReads failFast;
    private int queued;

    ReadPath(
            Mechanics disk,
            PieceAddresses addresses,
            ReadQueue queue,
            WriteBuffer buffer,
            Replies replies,
            LongSupplier nextNumber) {
        this.disk = disk;
        this.addresses = addresses;
        this.queue = queue;
        this.buffer = buffer;
        this.replies = replies;
        this.nextNumber = nextNumber;
        failFast = new FailFastReads(disk);
    }

    /** The reads that have a piece yet to be dispatched. */
    int queued() {
        return queued;
    }

    /** The disk is next free at {@code freeNanos}, with its arm as given. */
    void submit(Read read, long freeNanos, DriveState state, long now) {
        cutIntoPieces(read);
        if (read.piecesQueued == 0) {
            replies.succeed(read, now);
            return;
        }
        queued++;
        if (read.hasDeadline()) {
            queue.arrivals.record(1, now);
        }
        failFast.update(read);
        if (read.dropIfLate && !read.canBeMet(disk, freeNanos, state)) {
            drop(read, now);
        }
    }

    private void cutIntoPieces(Read read) {
        long end = read.offset + read.length;
        for (long offset = read.offset; offset < end; ) {
            int length = addresses.pieceLength(offset, end);
            ReadPiece piece = new ReadPiece(nextNumber.getAsLong(), addresses.of(offset), offset, length, read);
            if (buffer.covers(piece)) {
                read.fill(piece, buffer.overlay(piece, new byte[length]));
            } else {
                read.pieces.add(piece);
                read.bytesQueued += length;
                piece.moveTo(queue.hopeful);
            }
            offset += length;
        }
        read.piecesQueued = read.pieces.size();
    }

    void dispatched(ReadPiece piece) {
        Read read = piece.read;
        read.piecesQueued--;
        read.bytesQueued -= piece.length;
        queued -= read.piecesQueued == 0 ? 1 : 0;
        failFast.update(read);
    }

    void completed(ReadPiece piece, byte[] data, long serviceNanos, long now) {
        Read read = piece.read;
        if (read.isFinished()) {
            return;
        }
        // With one access at a time, each write is either in these bytes or still in the buffer.
        read.fill(piece, buffer.overlay(piece, data));
        read.serviceNanos += serviceNanos;
        if (read.piecesQueued == 0) {
            replies.succeed(read, now);
        }
    }

    void dropLost(long freeNanos, DriveState state, long now) {
        for (Read read : failFast.lost(freeNanos, state)) {
            drop(read, now);
        }
    }

    private void drop(Read read, long now) {
        forget(read);
        replies.finish(read, Status.DROPPED, "the read can no longer meet its deadline", now);
    }

    void forget(Read read) {
        read.pieces.forEach(Piece::withdraw);
        queued -= read.piecesQueued > 0 ? 1 : 0;
        read.piecesQueued = 0;
        failFast.update(read);
    }
}
