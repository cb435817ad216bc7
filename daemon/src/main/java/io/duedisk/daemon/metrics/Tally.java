package io.duedisk.daemon.metrics;

/** Requests that were answered, counting only those with a deadline apart from {@code requests}. */
public record Tally(
        long requests, long reads, long writes, long missedReads, long missedWrites, long lateReads, double tardyMs) {
    public static final Tally ZERO = new Tally(0, 0, 0, 0, 0, 0, 0);

    public Tally plus(Tally other) {
        return new Tally(
                requests + other.requests,
                reads + other.reads,
                writes + other.writes,
                missedReads + other.missedReads,
                missedWrites + other.missedWrites,
                lateReads + other.lateReads,
                tardyMs + other.tardyMs);
    }
}
