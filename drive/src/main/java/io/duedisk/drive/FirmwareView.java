package io.duedisk.drive;

import org.jspecify.annotations.Nullable;

/** What a rotating drive's firmware knows of its own mechanics, to order its queue and to run its caches. */
public final class FirmwareView {
    private final RotatingMechanics drive;
    private final Platters platters;
    private final SeekTable seeks;

    private FirmwareView(RotatingMechanics drive) {
        this.drive = drive;
        platters = drive.platters();
        seeks = new SeekTable(drive::positioningNanos);
    }

    /** Null for the paper's kind of disk, which has no angle and no caches. */
    public static @Nullable FirmwareView of(Mechanics mechanics) {
        return mechanics instanceof RotatingMechanics drive ? new FirmwareView(drive) : null;
    }

    /** See {@link Place#position}. */
    public long positionOf(long offset) {
        return platters.positionOf(offset);
    }

    public Place placeOf(long offset) {
        long position = platters.positionOf(offset);
        return new Place(
                offset, position, (double) position / platters.revolutionNanos(), platters.cylinderAfter(position));
    }

    public Head headAt(DriveState state, long nanos) {
        return new Head(platters, seeks, drive.controller().overheadNanos(), (ArmState) state, nanos);
    }

    /** The state after a write that ended at this offset and time. */
    public DriveState restingAfter(long endOffset, long endNanos) {
        return drive.restingAfter(endOffset, endNanos, platters.positionOf(endOffset));
    }

    /** When the read-ahead after a read will be complete. */
    public long readAheadEndNanos(DriveState state) {
        return ((ArmState) state).originNanos() + ((ArmState) state).toPosition();
    }

    /** The time of a command that moves data between the host and a cache. */
    public long cacheTransferNanos(int bytes) {
        return drive.controller().hitOverheadNanos() + drive.busNanos(bytes);
    }

    /** At the mean rate of the platters. */
    public long meanTransferNanos(long bytes) {
        return (long) ((double) bytes * (platters.leastNanosPerByte() + platters.mostNanosPerByte()) / 2);
    }
}
