package io.duedisk.workload.job;

/**
 * Ranks from 0 whose chances fall as a power, by the closed form that fio uses. That is exact for the first two ranks and
 * close for the rest.
 */
final class ZipfRanks {
    /** fio sums no further, which makes its hottest blocks a little hotter on a large disk. */
    private static final long MOST_TERMS = 10_000_000;

    private static final int EXACT_TERMS = 1000;

    private final long ranks;
    private final double theta;
    private final double total;
    private final double firstTwo;
    private final double eta;

    ZipfRanks(long ranks, double theta) {
        this.ranks = ranks;
        this.theta = theta;
        total = harmonic(Math.min(ranks, MOST_TERMS), theta);
        firstTwo = harmonic(2, theta);
        eta = (1 - Math.pow(2.0 / ranks, 1 - theta)) / (1 - firstTwo / total);
    }

    /** The sum of the weights; beyond the first terms, as an integral. */
    private static double harmonic(long terms, double theta) {
        long exact = Math.min(terms, EXACT_TERMS);
        double sum = 0;
        for (int i = 1; i <= exact; i++) {
            sum += Math.pow(i, -theta);
        }
        return sum + (Math.pow(terms + 0.5, 1 - theta) - Math.pow(exact + 0.5, 1 - theta)) / (1 - theta);
    }

    /** For a draw from 0 to 1. */
    long rankAt(double uniform) {
        if (uniform * total < firstTwo) {
            return uniform * total < 1 ? 0 : 1;
        }
        return (long) (ranks * Math.pow(1 - eta * (1 - uniform), 1 / (1 - theta)));
    }
}
