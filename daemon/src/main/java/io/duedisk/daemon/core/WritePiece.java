package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A write's bytes on one track. It takes one frame of the k-buffer, so variables call it a frame. */
final class WritePiece extends Piece {
    final byte[] data;

    /** Null if the frame was recovered from an earlier run. */
    final @Nullable Write write;

    private final long filledNanos;

    /** A frame may go to the disk only when this is zero. */
    int olderOverlaps;

    boolean failed;

    /** Where it waits to be chosen, once no older frame overlaps it. */
    private @Nullable PieceIndex queue;

    WritePiece(long number, long address, long offset, int length, long now, byte[] data, @Nullable Write write) {
        super(number, address, offset, length, write == null ? now : write.arrivalNanos, Request.NEVER);
        this.data = data;
        this.write = write;
        filledNanos = now;
    }

    @Override
    public long queuedNanos() {
        return filledNanos;
    }

    void queueIn(PieceIndex index) {
        queue = index;
        if (olderOverlaps == 0) {
            moveTo(index);
        }
    }

    void olderOverlapLanded() {
        olderOverlaps--;
        queueIn(requireNonNull(queue));
    }
}
