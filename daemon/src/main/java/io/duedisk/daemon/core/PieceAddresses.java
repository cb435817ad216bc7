package io.duedisk.daemon.core;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;

/**
 * Cuts requests into pieces, and gives each the address that it is sorted by: the track in the high half, and the byte
 * within it in the low half. On the paper's disk a whole track has one address, so its pieces go in order of arrival.
 */
final class PieceAddresses {
    private final DiskModel layout;
    private final boolean wholeTracks;

    PieceAddresses(Mechanics mechanics) {
        layout = mechanics.layout();
        wholeTracks = !mechanics.hasAngle();
    }

    long of(long offset) {
        int track = layout.trackOf(offset);
        return startOf(track) + (wholeTracks ? 0 : offset - layout.startOf(track));
    }

    int pieceLength(long offset, long end) {
        return layout.bytesOnTrack(offset, end);
    }

    int pieceCount(Range range) {
        return layout.trackOf(range.end() - 1) - layout.trackOf(range.start()) + 1;
    }

    static long startOf(int track) {
        return (long) track << Integer.SIZE;
    }

    static int trackOf(long address) {
        return (int) (address >> Integer.SIZE);
    }
}
