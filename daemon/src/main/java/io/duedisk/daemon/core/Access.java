package io.duedisk.daemon.core;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.Timing;
import org.jspecify.annotations.Nullable;

/**
 * The access in flight: what the core wants from the disk, and when that starts and ends.
 *
 * @param data the bytes to write; otherwise empty
 * @param request whose bytes these are; null for a sync, and for a write recovered from an earlier run
 * @param timing from its true start, which live may be a little before its dispatch
 * @param cause who chose it; {@link Cause#POLICY} for all that move no arm
 */
@SuppressWarnings("ArrayRecordComponent")
public record Access(
        Kind kind,
        long offset,
        long length,
        byte[] data,
        @Nullable Request request,
        int seekTracks,
        Timing timing,
        Cause cause) {
    public enum Kind {
        READ,
        WRITE,
        SYNC,
        /** Makes a range read as zeroes, and frees its space. */
        PUNCH,
        /** Makes a range read as zeroes, and keeps it allocated. */
        ZERO,
        /** Asks which parts of a range are allocated. */
        MAP;

        /** The others are for the storage under the disk, and take no modelled time. */
        public boolean movesArm() {
            return this == READ || this == WRITE;
        }
    }

    static Access instant(Kind kind, long offset, long length, @Nullable Request request, DriveState state, long now) {
        return new Access(kind, offset, length, Request.NO_BYTES, request, 0, Timing.instant(state, now), Cause.POLICY);
    }
}
