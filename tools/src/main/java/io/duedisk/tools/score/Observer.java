package io.duedisk.tools.score;

import io.duedisk.workload.Arrival;

/** Follows a run, request by request, on the thread that drives it. */
public interface Observer {
    Observer NONE = new Observer() {};

    default void sent(Arrival request) {}

    /** The verdict holds the very object that was {@link #sent}. */
    default void finished(Verdict verdict) {}

    /** Once this is true, a simulation sends no more, and only finishes what is under way. */
    default boolean hasSeenEnough() {
        return false;
    }
}
