package io.duedisk.drive;

import java.util.function.IntToLongFunction;

/**
 * Positioning times as firmware looks them up: in 64 steps for each doubling of the distance, rounded up so that a
 * planned access does not miss its sector.
 */
final class SeekTable {
    private static final int STEP_BITS = 6;

    private final double[] nanos = new double[stepOf(Integer.MAX_VALUE) + 1];

    SeekTable(IntToLongFunction positioningNanos) {
        for (int step = 0; step < nanos.length; step++) {
            int shift = Math.max(0, (step >> STEP_BITS) - 1);
            long longest = ((step - (shift << STEP_BITS) + 1L) << shift) - 1;
            nanos[step] = (double) positioningNanos.applyAsLong((int) longest);
        }
    }

    double nanos(int cylinders) {
        return nanos[stepOf(cylinders)];
    }

    /** The distance's seven leading bits, and the number of bits that follow them. */
    private static int stepOf(int cylinders) {
        int shift = Integer.SIZE - 1 - STEP_BITS - Integer.numberOfLeadingZeros(cylinders | 1 << STEP_BITS);
        return (shift << STEP_BITS) + (cylinders >> shift);
    }
}
