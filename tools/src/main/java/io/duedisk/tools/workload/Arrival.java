package io.duedisk.tools.workload;

import io.duedisk.daemon.core.Request;

/**
 * One request of a workload.
 *
 * @param timeNanos from the start of the run
 * @param budgetNanos {@link Request#NEVER} for no deadline
 */
public record Arrival(long timeNanos, boolean write, long offset, int length, long budgetNanos) {
    public boolean hasDeadline() {
        return budgetNanos != Request.NEVER;
    }
}
