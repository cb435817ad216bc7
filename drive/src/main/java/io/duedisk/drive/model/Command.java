package io.duedisk.drive.model;

import io.duedisk.platform.text.Durations;

/**
 * What a host sends to the drive. A read or a write lies within one track of the layout.
 *
 * @param highPriority NCQ priority; a drive without it ignores this
 * @param limitNanos the duration limit that the host wants, counted from the command's submission, or {@link
 *     Durations#NEVER}; a drive without duration limits ignores it
 */
public record Command(Kind kind, long offset, int length, boolean highPriority, long limitNanos, DriveMode mode) {
    public enum Kind {
        READ,
        WRITE,
        FLUSH
    }

    /** With no priority and no limit. */
    public Command(Kind kind, long offset, int length, DriveMode mode) {
        this(kind, offset, length, false, Durations.NEVER, mode);
    }

    public static Command flush(DriveMode mode) {
        return new Command(Kind.FLUSH, 0, 0, mode);
    }
}
