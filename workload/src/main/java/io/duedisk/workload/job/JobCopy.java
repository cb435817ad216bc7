package io.duedisk.workload.job;

import io.duedisk.workload.Budget;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Pacing;

/**
 * One of a job's {@code numjobs} copies, placed on the disk and given its deadlines.
 *
 * @param speedUp multiplies the rates of an open loop
 */
record JobCopy(Job job, Region region, Budget readBudget, long writeBudgetNanos, int connection, double speedUp) {
    /** Requests a second; zero for a closed loop. */
    double rate(Op op) {
        Pacing.Rate rate = job.pacing().rates().get(op);
        return rate == null || !job.pacing().openLoop()
                ? 0
                : speedUp * rate.requestsPerSecond(job.pattern().of(op).sizes());
    }

    JobCopy scaled(double factor) {
        return new JobCopy(job, region, readBudget, writeBudgetNanos, connection, speedUp * factor);
    }

    double rate() {
        return rate(Op.READ) + rate(Op.WRITE);
    }
}
