package io.duedisk.daemon.core;

/**
 * Estimates how often something arrives from its latest arrivals. It has no time constant, so it suits any disk. It
 * starts at zero, fades during silence, forgets the past after a long one, and follows a burst within a few arrivals.
 */
final class ArrivalRate {
    /** A steady Poisson rate is then known to about an eighth. */
    private static final int REMEMBERED = 64;

    /** The latest few arrivals speak alone if they came this many times faster, which chance does 1 time in 220. */
    private static final int BURST_ARRIVALS = 6;

    private static final double BURST_FACTOR = 4;

    /** Chance leaves a gap of this many mean gaps once in 22,000. */
    private static final double SILENCE_GAPS = 10;

    private final long[] arrivalNanos = new long[REMEMBERED];
    private long total;
    private int known;

    void record(long now) {
        if (known > BURST_ARRIVALS && (now - ago(0)) * (known - 1.0) > SILENCE_GAPS * (ago(0) - ago(known - 1))) {
            known = 0;
        }
        arrivalNanos[(int) (total++ % REMEMBERED)] = now;
        known = Math.min(known + 1, REMEMBERED);
    }

    double perSecond(long now) {
        if (known < 2) {
            return 0;
        }
        double steady = over(known - 1, now);
        double latest = over(Math.min(known - 1, BURST_ARRIVALS), now);
        return latest > BURST_FACTOR * steady ? latest : steady;
    }

    private double over(int gaps, long now) {
        return gaps * 1e9 / Math.max(1, now - ago(gaps));
    }

    private long ago(int arrivals) {
        return arrivalNanos[(int) ((total - 1 - arrivals) % REMEMBERED)];
    }
}
