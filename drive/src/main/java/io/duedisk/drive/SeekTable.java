package io.duedisk.drive;

import java.util.function.IntToLongFunction;

/**
 * Positioning times as firmware looks them up: in 64 steps for each doubling of the distance, rounded up so that a
 * planned access does not miss its sector.
 */
final class SeekTable {
    /** Of a float's 23 bits of mantissa, six remain. */
    private static final int DROPPED_BITS = 17;

    private static final int FIRST_STEP = Float.floatToRawIntBits(1) >> DROPPED_BITS;

    private final float[] nanos = new float[stepOf(Integer.MAX_VALUE - 1) + 1];

    SeekTable(IntToLongFunction positioningNanos) {
        for (int step = 0; step < nanos.length; step++) {
            int longest = (int) Math.ceil(Float.intBitsToFloat((FIRST_STEP + step + 1) << DROPPED_BITS)) - 2;
            nanos[step] = (float) positioningNanos.applyAsLong(longest);
        }
    }

    double nanos(int cylinders) {
        return nanos[stepOf(cylinders)];
    }

    private static int stepOf(int cylinders) {
        return (Float.floatToRawIntBits((float) (cylinders + 1)) >> DROPPED_BITS) - FIRST_STEP;
    }
}
