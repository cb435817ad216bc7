package io.duedisk.workload.trace;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Spreads each whole second's requests evenly over it. A second pass runs ahead to count them, so none is held. */
final class SpreadEntries implements Iterator<Spool.Entry> {
    static final long SECOND_NANOS = 1_000_000_000;

    private final Iterator<Spool.Entry> entries;
    private final Iterator<Spool.Entry> scout;
    private Spool.@Nullable Entry uncounted;
    private long inSecond;
    private long given;

    /** Both are passes over the same entries, of which there is at least one. */
    SpreadEntries(Iterator<Spool.Entry> entries, Iterator<Spool.Entry> scout) {
        this.entries = entries;
        this.scout = scout;
        uncounted = scout.next();
    }

    @Override
    public boolean hasNext() {
        return entries.hasNext();
    }

    @Override
    public Spool.Entry next() {
        Spool.Entry entry = entries.next();
        if (given == inSecond) {
            given = 0;
            for (inSecond = 0; uncounted != null && uncounted.timeNanos() == entry.timeNanos(); inSecond++) {
                uncounted = scout.hasNext() ? scout.next() : null;
            }
        }
        return entry.at(entry.timeNanos() + SECOND_NANOS * given++ / inSecond);
    }
}
