package io.duedisk.daemon.metrics;

/** Requests that were answered, counting only those with a deadline apart from {@code requests}. */
public record RequestCounts(
        long requests,
        long reads,
        long writes,
        long missedReads,
        long missedWrites,
        long flushes,
        long missedFlushes,
        long lateReads,
        double tardyMs) {
    public static final RequestCounts ZERO = new RequestCounts(0, 0, 0, 0, 0, 0, 0, 0, 0);

    public RequestCounts plus(RequestCounts other) {
        return plus(other, 1);
    }

    public RequestCounts since(RequestCounts earlier) {
        return plus(earlier, -1);
    }

    private RequestCounts plus(RequestCounts other, int sign) {
        return new RequestCounts(
                requests + sign * other.requests,
                reads + sign * other.reads,
                writes + sign * other.writes,
                missedReads + sign * other.missedReads,
                missedWrites + sign * other.missedWrites,
                flushes + sign * other.flushes,
                missedFlushes + sign * other.missedFlushes,
                lateReads + sign * other.lateReads,
                tardyMs + sign * other.tardyMs);
    }
}
