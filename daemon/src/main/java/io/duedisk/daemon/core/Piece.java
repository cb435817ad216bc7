package io.duedisk.daemon.core;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The part of a request that lies on one track: what a policy chooses, and one access serves. */
public abstract sealed class Piece permits ReadPiece, Frame {
    static final Comparator<Piece> BY_ARRIVAL = (a, b) -> Long.compare(a.number, b.number);
    static final Comparator<Piece> BY_DEADLINE = (a, b) -> a.deadlineNanos != b.deadlineNanos
            ? Long.compare(a.deadlineNanos, b.deadlineNanos)
            : BY_ARRIVAL.compare(a, b);
    /** Rises with each piece that the core takes in. It breaks every tie, and defines which write is newest. */
    final long number;

    final int track;
    final long offset;
    final int length;
    final long arrivalNanos;
    final long deadlineNanos;

    /** The index that this waits in; null while it cannot be chosen. */
    @Nullable
    PieceIndex home;

    // Where it is within its home.
    int placeByArrival;
    int placeByDeadline;

    @Nullable
    Piece olderOnTrack;

    @Nullable
    Piece newerOnTrack;

    Piece(long number, int track, long offset, int length, long arrivalNanos, long deadlineNanos) {
        this.number = number;
        this.track = track;
        this.offset = offset;
        this.length = length;
        this.arrivalNanos = arrivalNanos;
        this.deadlineNanos = deadlineNanos;
    }

    public final int track() {
        return track;
    }

    public final long arrivalNanos() {
        return arrivalNanos;
    }

    /** {@link Request#NEVER} for a read without a deadline, and for a buffered write. */
    public final long deadlineNanos() {
        return deadlineNanos;
    }

    final long end() {
        return offset + length;
    }

    final boolean overlaps(Piece other) {
        return offset < other.end() && other.offset < end();
    }

    final void moveTo(PieceIndex index) {
        withdraw();
        home = index;
        index.add(this);
    }

    final void withdraw() {
        if (home != null) {
            home.remove(this);
            home = null;
        }
    }
}
