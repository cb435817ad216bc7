package io.duedisk.daemon.core;

/**
 * Estimates how often something arrives from its latest arrivals. It has no time constant, so it suits any disk. It
 * starts at zero, fades during silence, forgets the past after a long one, and follows a burst within a few arrivals.
 * An arrival may bring several units, as a long write brings frames, and still counts as one.
 */
final class ArrivalRate {
    /** A steady Poisson rate is then known to about an eighth. */
    private static final int REMEMBERED = 64;

    /** Only the latest few arrivals count if they came this many times faster, which happens by chance 1 time in 220. */
    private static final int BURST_ARRIVALS = 6;

    private static final double BURST_FACTOR = 4;

    /** Chance leaves a gap of this many mean gaps once in 22,000. */
    private static final double SILENCE_GAPS = 10;

    private final long[] arrivalNanos = new long[REMEMBERED];

    /** The units that had arrived in all, with each of those arrivals. */
    private final long[] unitsSoFar = new long[REMEMBERED];

    private final long leastSpanNanos;
    private long units;
    private long total;
    private int known;

    /** Arrivals that come closer together than {@code leastSpanNanos} count as spread over that long. */
    ArrivalRate(long leastSpanNanos) {
        this.leastSpanNanos = Math.max(1, leastSpanNanos);
    }

    void record(int size, long now) {
        if (known > BURST_ARRIVALS && (now - ago(0)) * (known - 1.0) > SILENCE_GAPS * (ago(0) - ago(known - 1))) {
            known = 0;
        }
        units += size;
        total++;
        arrivalNanos[slot(0)] = now;
        unitsSoFar[slot(0)] = units;
        known = Math.min(known + 1, REMEMBERED);
    }

    double perSecond(long now) {
        if (known < 2) {
            return 0;
        }
        int steady = known - 1;
        int latest = Math.min(steady, BURST_ARRIVALS);
        int gaps = latest / spanNanos(latest, now) > BURST_FACTOR * steady / spanNanos(steady, now) ? latest : steady;
        return (units - unitsSoFar[slot(gaps)]) * 1e9 / spanNanos(gaps, now);
    }

    private double spanNanos(int gaps, long now) {
        return Math.max(leastSpanNanos, now - ago(gaps));
    }

    private long ago(int arrivals) {
        return arrivalNanos[slot(arrivals)];
    }

    private int slot(int arrivalsAgo) {
        return (int) ((total - 1 - arrivalsAgo) % REMEMBERED);
    }
}
