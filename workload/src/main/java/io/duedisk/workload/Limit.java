package io.duedisk.workload;

/** Where a workload stops sending: at a count or a time, whichever comes first. {@link Long#MAX_VALUE} is no limit. */
public record Limit(long requests, long durationNanos) {
    public static final Limit NONE = ofRequests(Long.MAX_VALUE);

    public static Limit ofRequests(long requests) {
        return new Limit(requests, Long.MAX_VALUE);
    }

    public Limit and(long otherRequests, long otherNanos) {
        return new Limit(Math.min(requests, otherRequests), Math.min(durationNanos, otherNanos));
    }

    /** About how many requests it lets through, at this many a second. */
    public long requestsAt(double rate) {
        boolean timed = rate > 0 && durationNanos != Long.MAX_VALUE;
        return timed ? Math.min(requests, (long) Math.ceil(rate * durationNanos / 1e9)) : requests;
    }
}
