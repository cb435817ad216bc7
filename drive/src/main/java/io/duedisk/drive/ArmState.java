package io.duedisk.drive;

/**
 * Where a rotating drive's last access ended, and its read-ahead segment. The segment runs from {@code segmentStart} up to
 * {@code segmentEnd}, and is empty after a write. The head is at {@code fromPosition} or beyond, passes a position {@code
 * p} at {@code originNanos + p}, and stops at {@code toPosition}.
 */
record ArmState(
        int track,
        long endOffset,
        long endNanos,
        long segmentStart,
        long segmentEnd,
        long originNanos,
        long fromPosition,
        long toPosition)
        implements DriveState {

    static ArmState resting(int track, long endOffset, long endNanos, long position) {
        return new ArmState(track, endOffset, endNanos, 0, 0, 0, position, position);
    }

    static ArmState fromWords(long[] words, int tracks) {
        if (words.length != 8 || words[0] < 0 || words[0] >= tracks) {
            throw new IllegalArgumentException("the state is not one of this disk");
        }
        return new ArmState((int) words[0], words[1], words[2], words[3], words[4], words[5], words[6], words[7]);
    }

    long[] words() {
        return new long[] {track, endOffset, endNanos, segmentStart, segmentEnd, originNanos, fromPosition, toPosition};
    }

    boolean isReadingAhead(long offset) {
        // One test of both signs, which the processor predicts far better than two.
        return ((offset - segmentStart) | (segmentEnd - 1 - offset)) >= 0;
    }

    long positionAt(long nanos) {
        return Math.max(fromPosition, Math.min(toPosition, nanos - originNanos));
    }
}
