package io.duedisk.workload;

import org.jspecify.annotations.Nullable;

/** Requests in time order, made as they are asked for. */
public interface Arrivals {
    /** Null if there is none to come. */
    @Nullable
    Arrival next();
}
