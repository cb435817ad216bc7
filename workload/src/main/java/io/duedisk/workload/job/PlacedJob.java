package io.duedisk.workload.job;

import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.BlockSizes;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Lifetime;
import io.duedisk.workload.job.file.Pacing;
import java.util.List;

/**
 * A job, placed on the disk and given its deadlines.
 *
 * @param regions for each copy, one for each of its files
 * @param speedUp multiplies the rates of an open loop
 * @param capBytesPerSecond of all its copies together; infinite for none
 */
record PlacedJob(Job job, List<List<Region>> regions, Deadlines deadlines, double speedUp, double capBytesPerSecond) {
    int copies() {
        return regions.size();
    }

    boolean isOpenLoop() {
        return job.pacing().openLoop();
    }

    Budget budget(String className, Op op) {
        return JobDeadlines.of(deadlines, job, className, op);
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
                : cappedSpeedUp() * rate.requestsPerSecond(job.pattern().of(op).sizes());
    }

    double rate() {
        return rate(Op.READ) + rate(Op.WRITE);
    }

    double cappedSpeedUp() {
        double bytesPerSecond = job.pacing().rates().entrySet().stream()
                .mapToDouble(rate -> {
                    BlockSizes sizes = job.pattern().of(rate.getKey()).sizes();
                    return rate.getValue().requestsPerSecond(sizes) * sizes.mean();
                })
                .sum();
        return Math.min(speedUp, capBytesPerSecond / copies() / bytesPerSecond);
    }

    PlacedJob capped(double bytesPerSecond) {
        return new PlacedJob(job, regions, deadlines, speedUp, bytesPerSecond);
    }

    PlacedJob scaled(double factor) {
        return new PlacedJob(job, regions, deadlines, speedUp * factor, capBytesPerSecond);
    }

    PlacedJob withCopies(int copies) {
        List<List<Region>> spread = copies == copies() ? regions : Region.forCopies(regions, copies, job.pattern());
        return new PlacedJob(job, spread, deadlines, speedUp, capBytesPerSecond);
    }

    PlacedJob withDepth(int depth) {
        return with(job.pacing().withDepth(depth), job.lifetime());
    }

    PlacedJob endingWithin(long nanos) {
        return with(job.pacing(), job.lifetime().endingWithin(nanos));
    }

    private PlacedJob with(Pacing pacing, Lifetime lifetime) {
        return new PlacedJob(job.with(pacing, lifetime), regions, deadlines, speedUp, capBytesPerSecond);
    }
}
