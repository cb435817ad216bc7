package io.duedisk.workload.trace;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Spreads each whole second's requests evenly over it. A second pass runs ahead to count them, so none is held. */
final class SpreadRequests implements Iterator<TracedRequest> {
    static final long SECOND_NANOS = 1_000_000_000;

    private final Iterator<TracedRequest> requests;
    private final Iterator<TracedRequest> ahead;
    private @Nullable TracedRequest uncounted;
    private long inSecond;
    private long given;

    /** There must be at least one request. */
    SpreadRequests(Iterable<TracedRequest> asTraced) {
        requests = asTraced.iterator();
        ahead = asTraced.iterator();
        uncounted = ahead.next();
    }

    @Override
    public boolean hasNext() {
        return requests.hasNext();
    }

    @Override
    public TracedRequest next() {
        TracedRequest request = requests.next();
        if (given == inSecond) {
            given = 0;
            for (inSecond = 0; uncounted != null && uncounted.timeNanos() == request.timeNanos(); inSecond++) {
                uncounted = ahead.hasNext() ? ahead.next() : null;
            }
        }
        return request.at(request.timeNanos() + SECOND_NANOS * given++ / inSecond);
    }
}
