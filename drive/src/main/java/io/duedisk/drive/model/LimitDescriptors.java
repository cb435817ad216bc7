package io.duedisk.drive.model;

import java.util.Arrays;

/**
 * The seven duration limits that a drive holds for reads, or for writes. They are set as an administrator who knew the
 * load would set them: to the limits that the host asks for, or if those are more than seven, spread over their range.
 */
final class LimitDescriptors {
    private static final int DESCRIPTORS = 7;

    /** A descriptor counts in this unit. */
    private static final long UNIT_NANOS = 10_000_000;

    /** A host that asks for 50 ms less the moment that the command spent with it means 50 ms, not 40. */
    private static final long TOLERANCE_NANOS = 1_000_000;

    /** A descriptor's 16 bits of that unit. */
    private static final long LONGEST_NANOS = 65_535 * UNIT_NANOS;

    private final long leastNanos;

    /** Rising, with room for one too many. */
    private final long[] limits = new long[DESCRIPTORS + 1];

    private int count;

    LimitDescriptors(long leastNanos) {
        this.leastNanos = leastNanos;
    }

    /** The longest of the limits that is no longer than the wanted one, or the drive's least. */
    long limitFor(long wantedNanos) {
        long units = (Math.min(wantedNanos, LONGEST_NANOS) + TOLERANCE_NANOS) / UNIT_NANOS;
        long limit = Math.max(leastNanos, units * UNIT_NANOS);
        int found = Arrays.binarySearch(limits, 0, count, limit);
        if (found >= 0) {
            return limit;
        }
        int index = -found - 1;
        System.arraycopy(limits, index, limits, index + 1, count - index);
        limits[index] = limit;
        if (count < DESCRIPTORS) {
            count++;
            return limit;
        }
        // Of the two closest limits, the newcomer or else the longer one goes, so that the seven soon stop changing.
        int longer = closestToItsPredecessor();
        int dropped = index == longer - 1 && index > 0 ? index : longer;
        System.arraycopy(limits, dropped + 1, limits, dropped, DESCRIPTORS - dropped);
        return dropped == index ? limits[index - 1] : limit;
    }

    private int closestToItsPredecessor() {
        int closest = 1;
        for (int i = 2; i < limits.length; i++) {
            if ((double) limits[i] / (double) limits[i - 1] < (double) limits[closest] / (double) limits[closest - 1]) {
                closest = i;
            }
        }
        return closest;
    }
}
