package io.duedisk.tools.score;

import io.duedisk.disk.Status;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Deadlines;

/**
 * How one request ended.
 *
 * @param latencyNanos from when it was meant to be sent
 * @param serviceNanos how long the disk worked on it before the reply
 */
public record Verdict(Arrival request, Status status, long latencyNanos, long serviceNanos, boolean missed) {
    /**
     * A request is judged by its latency to the reply. The exception is a write with a budget of zero, which stands for the
     * paper's rule that it find a free frame at once: only the scheduler knows that, and says so in {@code saidMissed}. A
     * request that was dropped or failed has missed whatever deadline it had.
     */
    public static Verdict of(Arrival request, Status status, long latencyNanos, long serviceNanos, boolean saidMissed) {
        boolean papersRule = request.write() && request.budgetNanos() == Deadlines.WRITE_BUDGET_NANOS;
        boolean late = papersRule ? saidMissed : latencyNanos > request.budgetNanos();
        return new Verdict(
                request, status, latencyNanos, serviceNanos, request.hasDeadline() && (late || status != Status.OK));
    }

    public boolean isServed() {
        return status == Status.OK;
    }

    public long finishNanos() {
        return request.timeNanos() + latencyNanos;
    }

    /** False during a job's ramp time. */
    public boolean isScored() {
        return finishNanos() >= request.sender().scoredFromNanos();
    }
}
