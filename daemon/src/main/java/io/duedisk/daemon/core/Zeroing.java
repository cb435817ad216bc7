package io.duedisk.daemon.core;

import io.duedisk.drive.DriveState;
import java.util.function.Consumer;

/**
 * A write of zeroes. It keeps its place among the writes, but takes no frames: once the older ones that it overlaps have
 * landed, it goes straight to the storage, and is acknowledged when that is done.
 */
public final class Zeroing extends Write {
    /** Real zeroes take real time, during which the disk serves nothing else. This many take about a millisecond. */
    private static final int ALLOCATED_BYTES_A_STEP = 1 << 20;

    private final boolean keepAllocated;

    public Zeroing(long offset, long length, boolean keepAllocated, boolean durable, Consumer<Request> replyTo) {
        super(offset, length, Source.NOTHING, NEVER, durable, replyTo);
        this.keepAllocated = keepAllocated;
    }

    Access nextStep(DriveState state, long now) {
        long left = length - bytesBuffered;
        return Access.instant(
                keepAllocated ? Access.Kind.ZERO : Access.Kind.PUNCH,
                offset + bytesBuffered,
                keepAllocated ? Math.min(left, ALLOCATED_BYTES_A_STEP) : left,
                this,
                state,
                now);
    }
}
