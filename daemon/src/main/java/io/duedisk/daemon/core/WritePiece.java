package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import org.jspecify.annotations.Nullable;

/** A write's bytes on one track. It takes one frame of the k-buffer, so variables call it a frame. */
final class WritePiece extends Piece {
    final byte[] data;

    /** Null if the frame was recovered from an earlier run. */
    final @Nullable Write write;

    /** False if its write is acknowledged only once the disk has it. It then takes none of the k frames. */
    final boolean buffered;

    /** The older frames that overlap it, and any zeroing of its range that is in flight. It may go only at zero. */
    int blockers;

    boolean inFlight;
    boolean failed;

    private final long filledNanos;

    /** Where it waits to be chosen once nothing blocks it; null while it is in flight, or rests after a failure. */
    private @Nullable PieceIndex queue;

    WritePiece(
            long number, long address, long offset, int length, long now, byte[] data, Write write, boolean buffered) {
        super(
                number,
                address,
                offset,
                length,
                write.arrivalNanos,
                write.durable || !buffered ? write.acknowledgeByNanos() : Request.NEVER,
                write.priority);
        this.data = data;
        this.write = write;
        this.buffered = buffered;
        filledNanos = now;
    }

    WritePiece(Journal.Entry recovered, long address, long now) {
        super(
                recovered.number(),
                address,
                recovered.offset(),
                recovered.data().length,
                now,
                Request.NEVER,
                Priority.BE);
        data = recovered.data();
        write = null;
        buffered = true;
        filledNanos = now;
    }

    @Override
    @Nullable
    Write request() {
        return write;
    }

    @Override
    public long queuedNanos() {
        return filledNanos;
    }

    /** Whether its write is yet to be answered, and will not be until this has reached the disk. */
    boolean holdsUpItsWrite() {
        return write != null && !write.isFinished() && (write.durable || !buffered);
    }

    void queueIn(PieceIndex index) {
        queue = index;
        if (blockers == 0) {
            moveTo(index);
        }
    }

    void leaveQueue() {
        queue = null;
        withdraw();
    }

    void block() {
        blockers++;
        withdraw();
    }

    void unblock() {
        blockers--;
        if (queue != null) {
            queueIn(queue);
        }
    }

    /** Copies whatever of this frame overlaps {@code piece} into that piece's bytes. */
    void copyOver(Piece piece, byte[] bytes) {
        // A simulation carries no bytes.
        if (data.length > 0) {
            long from = Math.max(offset, piece.offset);
            int count = (int) (Math.min(end(), piece.end()) - from);
            System.arraycopy(data, (int) (from - offset), bytes, (int) (from - piece.offset), count);
        }
    }
}
