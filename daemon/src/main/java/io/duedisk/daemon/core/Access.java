package io.duedisk.daemon.core;

import org.jspecify.annotations.Nullable;

/**
 * What the core wants from the disk next.
 *
 * @param data the bytes to write; otherwise empty
 * @param request whose bytes these are; null for a sync, and for a write recovered from an earlier run
 * @param modelNanos how long the disk model says that it takes
 * @param forced whether {@code max-wait}, not the policy, chose it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Access(
        Kind kind,
        long offset,
        int length,
        byte[] data,
        @Nullable Request request,
        int seekTracks,
        long modelNanos,
        boolean forced) {
    public enum Kind {
        READ,
        WRITE,
        SYNC
    }

    static final Access SYNC = new Access(Kind.SYNC, 0, 0, Request.NO_BYTES, null, 0, 0, false);
}
