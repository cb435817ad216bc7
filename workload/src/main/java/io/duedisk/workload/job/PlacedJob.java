package io.duedisk.workload.job;

import io.duedisk.workload.Budget;
import io.duedisk.workload.FioJob;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.BlockSizes;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.JobFile;
import io.duedisk.workload.job.file.Pacing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A job, placed on the disk and given its deadlines.
 *
 * @param regions for each copy, one for each of its files
 * @param speedUp multiplies the rates of an open loop
 * @param capBytesPerSecond of all its copies together; infinite for none
 */
record PlacedJob(
        Job job, List<List<Region>> regions, JobDeadlines deadlines, double speedUp, double capBytesPerSecond) {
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

    /**
     * fio's rates are whole numbers. A random job makes up for the rounding with its number of copies; a sequential one does
     * not, since more streams are another load.
     */
    PlacedJob withWholeRate() {
        if (!isOpenLoop() || !job.pattern().random()) {
            return this;
        }
        double exact = job.pacing().rates().values().iterator().next().amount() * speedUp;
        double factor = Math.max(1, Math.round(exact)) / exact;
        return withCopies((int) Math.max(1, Math.min(JobFile.MOST_JOBS, Math.round(copies() / factor))))
                .scaled(factor);
    }

    FioJob asFioJob() {
        Map<String, String> options = new LinkedHashMap<>(job.loadOptions());
        Region first = regions.get(0).get(0);
        options.put("numjobs", Integer.toString(copies()));
        options.put("iodepth", Integer.toString(job.pacing().depth()));
        options.put("offset", Long.toString(first.start()));
        options.put("size", Long.toString(Quota.bytesOf(regions.get(0))));
        if (copies() > 1) {
            options.put("offset_increment", Long.toString(regions.get(1).get(0).start() - first.start()));
        }
        job.pacing().rates().forEach((op, rate) -> {
            long amount = Math.max(1, Math.round(rate.amount() * speedUp));
            String key = rate.ofBytes() ? "rate" : "rate_iops";
            String reads = options.getOrDefault(key, ",");
            options.put(key, op == Op.READ ? amount + "," : reads + amount);
        });
        if (Double.isFinite(capBytesPerSecond)
                && job.pacing().rates().isEmpty()
                && job.pacing().thinkNanos() == 0) {
            options.put("rate", Long.toString(Math.max(1, Math.round(capBytesPerSecond / copies()))));
        }
        return new FioJob(job.className(), options);
    }

    PlacedJob scaled(double factor) {
        return new PlacedJob(job, regions, deadlines, speedUp * factor, capBytesPerSecond);
    }

    PlacedJob withCopies(int copies) {
        return new PlacedJob(
                job,
                copies == copies() ? regions : Region.forCopies(regions, copies, job.pattern()),
                deadlines,
                speedUp,
                capBytesPerSecond);
    }

    PlacedJob withDepth(int depth) {
        return new PlacedJob(
                job.with(job.pacing().withDepth(depth), job.lifetime()),
                regions,
                deadlines,
                speedUp,
                capBytesPerSecond);
    }

    PlacedJob endingWithin(long nanos) {
        return new PlacedJob(
                job.with(job.pacing(), job.lifetime().endingWithin(nanos)),
                regions,
                deadlines,
                speedUp,
                capBytesPerSecond);
    }
}
