package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;

/** Takes reads from arrival to reply: cutting them into pieces, answering from the k-buffer, and dropping the lost. */
final class ReadPath {
    private final CostEstimate estimate;
    private final PieceAddresses addresses;
    private final ReadQueue queue;
    private final WriteBuffer buffer;
    private final Replies replies;
    private final LongSupplier nextNumber;
    private final FailFastReads failFast;
    private int queued;

    ReadPath(
            CostEstimate estimate,
            PieceAddresses addresses,
            ReadQueue queue,
            WriteBuffer buffer,
            Replies replies,
            LongSupplier nextNumber) {
        this.estimate = estimate;
        this.addresses = addresses;
        this.queue = queue;
        this.buffer = buffer;
        this.replies = replies;
        this.nextNumber = nextNumber;
        failFast = new FailFastReads(estimate);
    }

    /** The reads that have a piece yet to be dispatched. */
    int queued() {
        return queued;
    }

    void submit(Read read, long now) {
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
        if (read.dropIfLate && estimate.isSureToMiss(read, Math.max(estimate.freeNanos(), now))) {
            drop(read, now);
        }
    }

    private void cutIntoPieces(Read read) {
        long end = read.offset + read.length;
        for (long offset = read.offset; offset < end; ) {
            int length = addresses.pieceLength(offset, end);
            ReadPiece piece = new ReadPiece(nextNumber.getAsLong(), addresses.of(offset), offset, length, read);
            List<WritePiece> buffered = buffer.bufferedOver(piece);
            if (covers(buffered, piece)) {
                read.fill(piece, overlay(buffered, piece, new byte[length]));
            } else {
                read.pieces.add(piece);
                read.bytesQueued += length;
                queue.add(piece);
            }
            offset += length;
        }
        read.piecesQueued = read.pieces.size();
    }

    /** Whether the frames together hold every byte of {@code piece}. */
    private static boolean covers(List<WritePiece> frames, Piece piece) {
        if (frames.isEmpty()) {
            return false;
        }
        List<WritePiece> byOffset = new ArrayList<>(frames);
        byOffset.sort(Comparator.comparingLong(Piece::offset));
        long coveredTo = piece.offset;
        for (WritePiece frame : byOffset) {
            if (frame.offset <= coveredTo) {
                coveredTo = Math.max(coveredTo, frame.end());
            }
        }
        return coveredTo >= piece.end();
    }

    private static byte[] overlay(List<WritePiece> oldestFirst, Piece piece, byte[] bytes) {
        for (WritePiece frame : oldestFirst) {
            frame.copyOver(piece, bytes);
        }
        return bytes;
    }

    void dispatched(ReadPiece piece) {
        piece.withdraw();
        Read read = piece.read;
        // By the time the read completes, these may have left the buffer and still not be in its bytes.
        piece.buffered = buffer.bufferedOver(piece);
        read.piecesQueued--;
        read.piecesInFlight++;
        read.bytesQueued -= piece.length;
        queued -= read.piecesQueued == 0 ? 1 : 0;
        failFast.update(read);
    }

    void completed(ReadPiece piece, byte[] data, long serviceNanos, long now) {
        Read read = piece.read;
        if (read.isFinished()) {
            return;
        }
        read.fill(piece, overlay(piece.buffered, piece, data));
        piece.buffered = List.of();
        read.serviceNanos += serviceNanos;
        read.piecesInFlight--;
        if (read.piecesQueued + read.piecesInFlight == 0) {
            replies.succeed(read, now);
        }
    }

    void dropLost(long freeNanos, long now) {
        for (Read read : failFast.lost(freeNanos)) {
            queue.dropped++;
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
