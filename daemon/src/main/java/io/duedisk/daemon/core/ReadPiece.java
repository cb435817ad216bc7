package io.duedisk.daemon.core;

import java.util.List;

/** A read's bytes on one track. */
public final class ReadPiece extends Piece {
    final Read read;

    /** The buffered writes that overlapped it when it was sent, oldest first. The disk may not have had them yet. */
    List<WritePiece> buffered = List.of();

    ReadPiece(long number, long address, long offset, int length, Read read) {
        super(number, address, offset, length, read.arrivalNanos, read.deadlineNanos, read.priority);
        this.read = read;
    }

    @Override
    Read request() {
        return read;
    }

    public boolean isPartOfSameReadAs(ReadPiece other) {
        return read == other.read;
    }

    /** Its share of the pieces that its read needs from the disk. */
    public double partOfRead() {
        return 1.0 / read.pieces.size();
    }
}
