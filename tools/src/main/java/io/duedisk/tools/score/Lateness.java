package io.duedisk.tools.score;

/** By how much the requests that were served late missed. One that was dropped or failed is a miss, but has no lateness. */
public record Lateness(long requests, double totalNanos, long maxNanos) {
    static final Lateness NONE = new Lateness(0, 0, 0);

    Lateness plus(long nanos) {
        return plus(new Lateness(1, (double) nanos, nanos));
    }

    Lateness plus(Lateness other) {
        return new Lateness(
                requests + other.requests, totalNanos + other.totalNanos, Math.max(maxNanos, other.maxNanos));
    }

    public double maxMs() {
        return maxNanos / 1e6;
    }
}
