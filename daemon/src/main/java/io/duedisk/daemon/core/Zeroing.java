package io.duedisk.daemon.core;

import io.duedisk.drive.model.DriveMode;
import java.util.function.Consumer;

/**
 * A write of zeroes. It keeps its place among the writes, but takes no frames: once the older ones that it overlaps have
 * landed, it goes straight to the storage, and is acknowledged when that is done.
 */
public final class Zeroing extends Write {
    /** Real zeroes take real time, during which the disk serves nothing else. This many take about a millisecond. */
    private static final int ALLOCATED_BYTES_A_STEP = 1 << 20;

    private final boolean keepAllocated;

    /** Its next step has been done once ahead of failing writes, and must be done again after those that remain. */
    boolean awaitsFailingWrites;

    public Zeroing(long offset, long length, boolean keepAllocated, boolean durable, Consumer<Request> replyTo) {
        super(offset, length, Source.NOTHING, NEVER, durable, replyTo);
        this.keepAllocated = keepAllocated;
    }

    Access nextStep(DriveMode mode, long now) {
        Range left = remaining();
        return keepAllocated
                ? new Access(
                        Access.Kind.ZERO,
                        new Range(left.start(), Math.min(left.end(), left.start() + ALLOCATED_BYTES_A_STEP)),
                        this,
                        mode,
                        now)
                : new Access(Access.Kind.PUNCH, left, this, mode, now);
    }
}
