package io.duedisk.workload.trace;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Spreads each whole second's requests evenly over it. A second pass runs ahead to count them, so none is held. */
final class SpreadEntries implements Iterator<RequestSpool.Entry> {
    static final long SECOND_NANOS = 1_000_000_000;

    private final Iterator<RequestSpool.Entry> entries;
    private final Iterator<RequestSpool.Entry> ahead;
    private RequestSpool.@Nullable Entry uncounted;
    private long inSecond;
    private long given;

    /** Both are passes over the same entries, of which there is at least one. */
    SpreadEntries(Iterator<RequestSpool.Entry> entries, Iterator<RequestSpool.Entry> ahead) {
        this.entries = entries;
        this.ahead = ahead;
        uncounted = ahead.next();
    }

    @Override
    public boolean hasNext() {
        return entries.hasNext();
    }

    @Override
    public RequestSpool.Entry next() {
        RequestSpool.Entry entry = entries.next();
        if (given == inSecond) {
            given = 0;
            for (inSecond = 0; uncounted != null && uncounted.timeNanos() == entry.timeNanos(); inSecond++) {
                uncounted = ahead.hasNext() ? ahead.next() : null;
            }
        }
        return entry.at(entry.timeNanos() + SECOND_NANOS * given++ / inSecond);
    }
}
