package io.duedisk.tools.capacity;

/**
 * How much work one search has done and has still to do, in time on a simulator's thread. Policies differ a hundredfold in
 * what a request costs, so a count of requests would not do. It informs only the progress line, and no result.
 */
final class SearchProgress {
    /** The cost of a request is averaged over about this many, as the first ones are slow while the JVM compiles. */
    private static final double RECENT_REQUESTS = 4000;

    private static final int REPORT_EVERY = 64;

    private final double likelyRequests;
    private double requests;
    private double spentNanos;
    private double nanosPerRequest;
    private boolean finished;

    SearchProgress(double likelyRequests) {
        this.likelyRequests = likelyRequests;
    }

    /** For one run to call with each request. */
    Runnable newCounter() {
        return new Runnable() {
            private long count;
            private long lastNanos;

            @Override
            public void run() {
                if (count++ % REPORT_EVERY == 0) {
                    long now = System.nanoTime();
                    if (count > 1) {
                        add(now - lastNanos);
                    }
                    lastNanos = now;
                }
            }
        };
    }

    private synchronized void add(long nanos) {
        requests += REPORT_EVERY;
        spentNanos += (double) nanos;
        nanosPerRequest += ((double) nanos - REPORT_EVERY * nanosPerRequest) / Math.min(requests, RECENT_REQUESTS);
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
