package io.duedisk.drive;

/** A piecewise linear function from x = 0 on, with an index that finds the piece without a search. */
final class Polyline {
    private static final int INDEX_BITS = 8;

    private final long[] xs;
    private final double[] ys;
    private final double[] slopes;
    private final int shift;
    private final int[] firstLineOfBucket = new int[1 << INDEX_BITS];

    /** The xs rise from 0. Past the last point, the function goes on with the given slope. */
    Polyline(long[] xs, double[] ys, double finalSlope) {
        int last = xs.length - 1;
        this.xs = xs;
        this.ys = ys;
        slopes = new double[xs.length];
        for (int i = 0; i < last; i++) {
            slopes[i] = (ys[i + 1] - ys[i]) / (double) (xs[i + 1] - xs[i]);
        }
        slopes[last] = finalSlope;
        shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(xs[last]) - INDEX_BITS);
        for (int bucket = 1; bucket < firstLineOfBucket.length; bucket++) {
            firstLineOfBucket[bucket] = lineOf((long) bucket << shift, firstLineOfBucket[bucket - 1]);
        }
    }

    /** Rounded to the nearest whole number. */
    long at(long x) {
        int line = lineOf(x, firstLineOfBucket[(int) Math.min(x >>> shift, firstLineOfBucket.length - 1)]);
        return (long) (ys[line] + slopes[line] * (double) (x - xs[line]) + 0.5);
    }

    private int lineOf(long x, int first) {
        int line = first;
        while (line + 1 < xs.length && xs[line + 1] <= x) {
            line++;
        }
        return line;
    }
}
