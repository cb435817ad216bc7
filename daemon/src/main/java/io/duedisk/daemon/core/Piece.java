package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The part of a request that lies on one track: what a policy chooses, and one access serves. */
public abstract sealed class Piece implements Decision permits ReadPiece, WritePiece {
    static final Comparator<Piece> BY_ARRIVAL = (a, b) -> Long.compare(a.number, b.number);
    static final Comparator<Piece> BY_DEADLINE = (a, b) -> a.deadlineNanos != b.deadlineNanos
            ? Long.compare(a.deadlineNanos, b.deadlineNanos)
            : BY_ARRIVAL.compare(a, b);
    static final Comparator<Piece> BY_ADDRESS =
            (a, b) -> a.address != b.address ? Long.compare(a.address, b.address) : BY_ARRIVAL.compare(a, b);

    /** Rises with each piece that the core takes in. It breaks every tie, and defines which write is newest. */
    final long number;

    final long address;
    final int track;
    final long offset;
    final int length;

    /** That of its request. */
    final long arrivalNanos;

    final long deadlineNanos;
    final Priority priority;

    Cause cause = Cause.POLICY;

    /** The index that this waits in; null while it cannot be chosen. */
    @Nullable
    PieceIndex home;

    // Where it is within its home.
    int slotByArrival;
    int slotByDeadline;

    @Nullable
    Piece olderHere;

    @Nullable
    Piece newerHere;

    Piece(
            long number,
            long address,
            long offset,
            int length,
            long arrivalNanos,
            long deadlineNanos,
            Priority priority) {
        this.priority = priority;
        this.number = number;
        this.address = address;
        track = PieceAddresses.trackOf(address);
        this.offset = offset;
        this.length = length;
        this.arrivalNanos = arrivalNanos;
        this.deadlineNanos = deadlineNanos;
    }

    /** Null for a write recovered from an earlier run. */
    abstract @Nullable Request request();

    /** The time that its request was allowed in all, or {@link Request#NEVER}. */
    public final long budgetNanos() {
        return deadlineNanos == Request.NEVER ? Request.NEVER : deadlineNanos - arrivalNanos;
    }

    public final int length() {
        return length;
    }

    public final long offset() {
        return offset;
    }

    public final int track() {
        return track;
    }

    /** Rises with the offset, in steps as fine as the disk's timing tells apart: tracks on the paper's, or else bytes. */
    public final long address() {
        return address;
    }

    /** When it joined the queue: a read as it arrived, and a write as it got this frame. */
    public long queuedNanos() {
        return arrivalNanos;
    }

    /** {@link Request#NEVER} if it has none, as a write has not once the buffer has acknowledged it. */
    public final long deadlineNanos() {
        return deadlineNanos;
    }

    public final boolean isOlderThan(Piece other) {
        return number < other.number;
    }

    /** Its access, which starts when the disk is ready and its request has arrived. */
    public final Timing timing(Mechanics disk, DriveState state, long readyNanos) {
        return disk.access(state, Math.max(readyNanos, arrivalNanos), this instanceof WritePiece, offset, length);
    }

    final Range range() {
        return new Range(offset, end());
    }

    public final long end() {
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
