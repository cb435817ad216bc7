package io.duedisk.drive;

import io.duedisk.disk.DiskModel;

/** The time of one access, as a pure function. Times are nanoseconds on one clock, which also gives the angle. */
public interface Mechanics {
    /** The disk cut into equal tracks, with the constant and the seek factor that come closest to this timing. */
    DiskModel layout();

    /**
     * Whether an access's time depends on when it starts, and on its place within a track. If not, this is the paper's
     * kind of disk, or a {@link #blind} estimate.
     */
    boolean hasAngle();

    /**
     * What a host can know of this disk, which cannot see the angle. An access takes the overhead, the seek, half a
     * revolution and the transfer, or the transfer alone if it continues the last one.
     */
    Mechanics blind();

    /** False for a real disk, which keeps its own time, so that these times are only what a host expects. */
    default boolean isModelled() {
        return true;
    }

    Firmware firmware();

    /** The arm at rest on a track of the {@link #layout}, with nothing read ahead. */
    DriveState restingAt(int track);

    /** A state as at most eight numbers, for the wire. */
    long[] encode(DriveState state);

    /** The reverse of {@link #encode}. It throws {@link IllegalArgumentException} if they are no state of this disk. */
    DriveState decode(long[] words);

    /** One access. It does not start before the access that left the arm in this state has ended. */
    Timing access(DriveState state, long startNanos, boolean write, long offset, int length);

    /** A lower bound on the time of an access of this size, this many tracks from the last one. */
    long leastNanos(int seekTracks, long bytes);

    /** An upper bound on the time of an access within one track. */
    long longestNanos();

    /** The mean time of a small read at a random place. */
    long averageNanos();

    /** A short label, such as {@code nearline-8tb}. Two disks that differ only in it are equal. */
    String name();

    /** One line for people. */
    String description();

    /** The canonical text, in ASCII and under 64 KiB, from which {@link Profiles#parse} makes an equal value. */
    String profile();

    /** Whether the two are equal but for their firmware, which an older peer or image does not describe. */
    boolean hasSameHardware(Mechanics other);
}
