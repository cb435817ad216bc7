package io.duedisk.drive;

/** Where the head is, and what the drive has read ahead. It is immutable, and only its {@link Mechanics} looks inside. */
public interface DriveState {
    /** The track, in the disk's layout, of the last access. */
    int track();
}
