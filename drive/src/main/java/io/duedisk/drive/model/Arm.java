package io.duedisk.drive.model;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.FirmwareView;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import java.util.ArrayDeque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The work that the arm has been given, one operation after another, and the read data that it leaves behind. */
final class Arm {
    /** The extent is that of a write-out. */
    record Operation(long startNanos, long endNanos, WriteCache.@Nullable Extent extent) {}

    private final Mechanics mechanics;

    /** Null for the paper's kind of disk, which has no caches. */
    private final @Nullable FirmwareView drive;

    private final ReadSegments segments;
    private final ArrayDeque<Operation> operations = new ArrayDeque<>();

    // These three are as the last operation will leave them.
    private DriveState state;
    private long freeNanos = Long.MIN_VALUE;
    private int fillingSegment = ReadSegments.NONE;

    private boolean returnedToStream;

    Arm(Mechanics mechanics, @Nullable FirmwareView drive, int track) {
        this.mechanics = mechanics;
        this.drive = drive;
        segments = new ReadSegments(mechanics.firmware().readAheadSegments());
        state = mechanics.restingAt(track);
    }

    DriveState state() {
        return state;
    }

    int operations() {
        return operations.size();
    }

    @Nullable
    Operation current() {
        return operations.peek();
    }

    void endCurrent() {
        operations.remove();
    }

    long freeNanos(long nowNanos) {
        return Math.max(nowNanos, freeNanos);
    }

    /** When a read's data is, or will be, in one of the segments; {@link Long#MAX_VALUE} if it needs the arm. */
    long cachedNanos(Command read) {
        if (drive == null || read.mode().isPlain()) {
            return Long.MAX_VALUE;
        }
        int segment = segments.find(drive.positionOf(read.offset()));
        if (segment == ReadSegments.NONE) {
            return Long.MAX_VALUE;
        }
        long past = drive.positionOf(read.offset() + read.length());
        return segments.reaches(segment, past) ? segments.readyNanos(segment, past) : Long.MAX_VALUE;
    }

    Timing access(Command command, long nowNanos) {
        long startNanos = interruptReadAhead(nowNanos);
        boolean write = command.kind() == Command.Kind.WRITE;
        Timing timing = mechanics.access(state, startNanos, write, command.offset(), command.length());
        if (drive != null && !write && !command.mode().isPlain()) {
            long first = drive.positionOf(command.offset());
            long past = drive.positionOf(command.offset() + command.length());
            int continued = segments.find(first);
            returnedToStream = continued != ReadSegments.NONE && timing.seekNanos() > 0;
            fillingSegment = segments.keep(continued, first, past, timing.endNanos());
        }
        add(timing.state(), new Operation(startNanos, timing.endNanos(), null));
        return timing;
    }

    /** Whether the last access was a read that continued a segment, and for which the arm had to come back. */
    boolean returnedToStream() {
        return returnedToStream;
    }

    /** Stays after the last read until its read-ahead is complete, so that the stream does not need the arm so soon. */
    void finishReadAhead(long nowNanos) {
        long endNanos = Objects.requireNonNull(drive).readAheadEndNanos(state);
        if (endNanos > freeNanos(nowNanos)) {
            add(state, new Operation(freeNanos(nowNanos), endNanos, null));
        }
        interruptReadAhead(nowNanos);
    }

    /** Puts the nearest extent of the cache in place. */
    void writeOut(WriteCache cache, long nowNanos) {
        long startNanos = interruptReadAhead(nowNanos);
        WriteCache.WriteOut next = cache.takeNearest(state, startNanos);
        add(next.state(), new Operation(startNanos, next.endNanos(), next.extent()));
    }

    /** Appends to a log. A drive has log areas all over its platters, so the arm stays where it is. */
    Timing log(long nanos, long nowNanos) {
        long startNanos = interruptReadAhead(nowNanos);
        add(mechanics.restingAt(state.track()), new Operation(startNanos, startNanos + nanos, null));
        return new Timing(startNanos, startNanos + nanos, 0, 0, 0, nanos, false, state);
    }

    /** Keeps what has been read ahead by the time that the next operation starts, and returns that time. */
    private long interruptReadAhead(long nowNanos) {
        long startNanos = freeNanos(nowNanos);
        if (drive != null && fillingSegment != ReadSegments.NONE) {
            segments.extend(fillingSegment, drive.headAt(state, startNanos).position(), startNanos);
            fillingSegment = ReadSegments.NONE;
            returnedToStream = false;
        }
        return startNanos;
    }

    private void add(DriveState next, Operation operation) {
        state = next;
        freeNanos = operation.endNanos;
        operations.add(operation);
    }
}
