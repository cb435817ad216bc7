package io.duedisk.drive.model;

import io.duedisk.drive.Place;
import java.util.Arrays;

/**
 * The ranges that the drive read before its arm moved on, as {@linkplain Place#position positions}. A new range replaces
 * the oldest. Writes leave them in place, as a drive updates its copy.
 */
final class ReadSegments {
    static final int NONE = -1;

    private final long[] starts;
    private final long[] ends;

    /** The head passes position {@code p} of a segment at this time plus {@code p}. */
    private final long[] originNanos;

    private int oldest;

    ReadSegments(int count) {
        starts = new long[count];
        ends = new long[count];
        originNanos = new long[count];
        Arrays.fill(ends, -1);
    }

    /** The segment that holds this position or ends at it, and reaches furthest; or {@link #NONE}. */
    int find(long position) {
        int found = NONE;
        for (int i = 0; i < starts.length; i++) {
            // One test of both signs, which the processor predicts far better than two.
            if (((position - starts[i]) | (ends[i] - position)) >= 0 && (found == NONE || ends[i] > ends[found])) {
                found = i;
            }
        }
        return found;
    }

    boolean reaches(int segment, long position) {
        return segment != NONE && position <= ends[segment];
    }

    /** When the data up to this position is in the segment. */
    long readyNanos(int segment, long position) {
        return originNanos[segment] + position;
    }

    /** Keeps a range whose last byte is read at {@code endNanos}, in place of the segment that it continues, if any. */
    int keep(int continued, long start, long end, long endNanos) {
        int segment = continued;
        if (segment == NONE) {
            segment = oldest;
            oldest = (oldest + 1) % starts.length;
        }
        starts[segment] = start;
        ends[segment] = end;
        originNanos[segment] = endNanos - end;
        return segment;
    }

    /** Adds what was read ahead, up to this position. */
    void extend(int segment, long end, long nowNanos) {
        if (end > ends[segment]) {
            ends[segment] = end;
            originNanos[segment] = Math.min(originNanos[segment], nowNanos - end);
        }
    }
}
