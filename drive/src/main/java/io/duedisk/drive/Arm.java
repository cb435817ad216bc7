package io.duedisk.drive;

/** What one access leaves behind that bears on the next. It is immutable, and only its {@link Mechanics} looks inside. */
public interface Arm {
    /** The track, in the disk's layout, of the last access. */
    int track();
}
