package io.duedisk.tools.capacity;

import io.duedisk.tools.simulate.RunPool;

/**
 * How much work one search has done and has still to do, in time on a simulator's thread. Policies differ a hundredfold in
 * what a request costs, so a count of requests would not do. It informs only the progress line, and no result.
 */
final class SearchProgress implements RunPool.Progress {
    /** The cost of a request is averaged over about this many, as the first ones are slow while the JVM compiles. */
    private static final double RECENT_REQUESTS = 4000;

    private final double likelyRequests;
    private double requests;
    private double spentNanos;
    private double nanosPerRequest;
    private boolean finished;

    SearchProgress(double likelyRequests) {
        this.likelyRequests = likelyRequests;
    }

    @Override
    public synchronized void add(long more, long nanos) {
        requests += (double) more;
        spentNanos += (double) nanos;
        nanosPerRequest += (nanos - more * nanosPerRequest) / Math.max(1, Math.min(requests, RECENT_REQUESTS));
    }

    synchronized void finish() {
        finished = true;
    }

    synchronized boolean isFinished() {
        return finished;
    }

    synchronized double spentNanos() {
        return spentNanos;
    }

    /** One that has outrun what was likely is taken to need half as much again. */
    synchronized double leftNanos() {
        return finished ? 0 : nanosPerRequest * Math.max(likelyRequests - requests, requests / 2);
    }
}
