package io.duedisk.tools.workload;

import org.jspecify.annotations.Nullable;

/** A workload's requests, in time order, made as they are asked for. */
public interface Arrivals {
    /** Null after the last. */
    @Nullable
    Arrival next();

    /** These arrivals up to a count and a time, whichever comes first. */
    default Arrivals limit(long count, long durationNanos) {
        Arrivals source = this;
        return new Arrivals() {
            private long left = count;

            @Override
            public @Nullable Arrival next() {
                Arrival arrival = left-- > 0 ? source.next() : null;
                return arrival != null && arrival.timeNanos() <= durationNanos ? arrival : null;
            }
        };
    }
}
