package io.duedisk.daemon.core;

/** A read's bytes on one track. */
public final class ReadPiece extends Piece {
    final Read read;

    ReadPiece(long number, long address, long offset, int length, Read read) {
        super(number, address, offset, length, read.arrivalNanos, read.deadlineNanos);
        this.read = read;
    }

    public boolean isPartOfSameReadAs(ReadPiece other) {
        return read == other.read;
    }
}
