package io.duedisk.workload.job;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.Durations;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Pacing;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The jobs between two stonewalls, which run together. Its figures are estimates, made without a run. */
record Stage(List<PlacedJob> jobs, Mechanics mechanics) {
    /** About a round trip: on a disk that takes no time, a closed loop still does. */
    private static final long QUICKEST_REQUEST_NANOS = 100_000;

    static List<Stage> of(List<PlacedJob> jobs, Mechanics mechanics) {
        List<Stage> stages = new ArrayList<>();
        int first = 0;
        for (int end = 1; end <= jobs.size(); end++) {
            if (end == jobs.size() || jobs.get(end).job().lifetime().stonewall()) {
                stages.add(new Stage(jobs.subList(first, end), mechanics));
                first = end;
            }
        }
        return stages;
    }

    /** A figure for each copy, added up. */
    double sum(ToDoubleFunction<PlacedJob> ofCopy) {
        return jobs.stream()
                .mapToDouble(job -> job.copies() * ofCopy.applyAsDouble(job))
                .sum();
    }

    double requestsWithin(long nanos) {
        return sum(placed -> {
            Job job = placed.job();
            Quota quota = Quota.of(job, placed.regions().get(0));
            double seconds = Math.min(nanos, job.lifetime().spanNanos()) / 1e9;
            return Math.min(
                    Math.min(
                            (double) quota.requests(),
                            quota.bytes() / job.pattern().meanBytes()),
                    seconds * likelyRate(placed));
        });
    }

    /** Its jobs, ending together once all have been past their delays and ramps for about this many requests. */
    Stream<PlacedJob> shortened(long requests) {
        boolean anyJudged = jobs.stream().anyMatch(PlacedJob::hasDeadline);
        double rate = sum(job -> job.hasDeadline() || !anyJudged ? likelyRate(job) : 0);
        long measuredNanos = (long) Math.min((double) Durations.LONGEST_NANOS, Math.ceil(requests * 1e9 / rate));
        long endNanos = measuredNanos
                + jobs.stream()
                        .map(job -> job.job().lifetime())
                        .mapToLong(lifetime -> lifetime.delayNanos().max() + lifetime.rampNanos())
                        .max()
                        .orElseThrow();
        return jobs.stream()
                .map(job -> job.endingWithin(
                        endNanos - job.job().lifetime().delayNanos().min()));
    }

    /** The closed loops are taken to share the disk's random accesses equally. */
    private double likelyRate(PlacedJob job) {
        if (job.isOpenLoop()) {
            return job.rate();
        }
        Pacing pacing = job.job().pacing();
        double turnNanos =
                Math.max(QUICKEST_REQUEST_NANOS, mechanics.averageNanos()) * sum(each -> each.isOpenLoop() ? 0 : 1);
        return 1e9 / Math.max(turnNanos, (double) pacing.thinkNanos() / Math.max(pacing.depth(), pacing.thinkBlocks()));
    }
}
