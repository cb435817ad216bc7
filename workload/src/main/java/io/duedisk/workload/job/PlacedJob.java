package io.duedisk.workload.job;

import io.duedisk.workload.Budget;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Pacing;
import java.util.List;

/**
 * A job, placed on the disk and given its deadlines.
 *
 * @param regions for each copy, one for each of its files
 * @param speedUp multiplies the rates of an open loop
 */
record PlacedJob(Job job, List<List<Region>> regions, JobDeadlines deadlines, double speedUp) {
    int copies() {
        return regions.size();
    }

    boolean isOpenLoop() {
        return job.pacing().openLoop();
    }

    Budget budget(String className, Op op) {
        return deadlines.of(job, className, op);
    }

    boolean hasDeadline(String className) {
        return job.classes().contains(className)
                && job.pattern().directions().keySet().stream()
                        .anyMatch(op -> !budget(className, op).equals(Budget.NONE));
    }

    boolean hasDeadline() {
        return job.classes().stream().anyMatch(this::hasDeadline);
    }

    /** Requests a second from each copy; zero for a closed loop. */
    double rate(Op op) {
        Pacing.Rate rate = job.pacing().rates().get(op);
        return rate == null || !isOpenLoop()
                ? 0
                : speedUp * rate.requestsPerSecond(job.pattern().of(op).sizes());
    }

    double rate() {
        return rate(Op.READ) + rate(Op.WRITE);
    }

    PlacedJob scaled(double factor) {
        return new PlacedJob(job, regions, deadlines, speedUp * factor);
    }

    PlacedJob withCopies(int copies) {
        return new PlacedJob(
                job,
                copies == copies() ? regions : Region.forCopies(regions, copies, job.pattern()),
                deadlines,
                speedUp);
    }

    PlacedJob withDepth(int depth) {
        return new PlacedJob(job.with(job.pacing().withDepth(depth), job.lifetime()), regions, deadlines, speedUp);
    }

    PlacedJob endingWithin(long nanos) {
        return new PlacedJob(job.with(job.pacing(), job.lifetime().endingWithin(nanos)), regions, deadlines, speedUp);
    }
}
