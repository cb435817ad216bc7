package io.duedisk.workload.job;

import io.duedisk.drive.Mechanics;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.FioJob;
import io.duedisk.workload.Limit;
import io.duedisk.workload.Op;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.file.JobFile;
import io.duedisk.workload.job.file.Lifetime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A job file placed on a disk. */
public record JobWorkload(JobFile file, Mechanics mechanics, List<PlacedJob> jobs, List<String> warnings, Limit limit)
        implements Workload {
    /** Places the jobs on the disk, and gives them their deadlines. */
    public static JobWorkload fit(JobFile file, Mechanics mechanics, Deadlines deadlines) {
        Set<String> warnings = new LinkedHashSet<>(file.warnings());
        JobPlacer placer = new JobPlacer(file.jobs(), mechanics.layout().sizeBytes(), warnings::add);
        List<PlacedJob> jobs = file.jobs().stream()
                .map(job -> new PlacedJob(job, placer.regionsOf(job), deadlines, 1, Double.POSITIVE_INFINITY))
                .toList();
        if (deadlines.general().isPresent()
                && file.jobs().stream().allMatch(job -> JobDeadlines.hasOwn(deadlines, job))) {
            warnings.add("every job has a deadline of its own; to change one, give --deadline CLASS=TIME");
        }
        return new JobWorkload(file, mechanics, jobs, List.copyOf(warnings), Limit.NONE);
    }

    JobWorkload with(Stream<PlacedJob> others) {
        return new JobWorkload(file, mechanics, others.toList(), warnings, limit);
    }

    @Override
    public Traffic open(long seed) {
        return new JobTraffic(jobs, seed).limit(limit.requests(), limit.durationNanos());
    }

    @Override
    public JobWorkload limited(long requests, long nanos) {
        return new JobWorkload(file, mechanics, jobs, warnings, limit.and(requests, nanos));
    }

    @Override
    public JobWorkload scaled(double factor) {
        return with(jobs.stream().map(job -> job.isOpenLoop() ? job.scaled(factor) : job));
    }

    @Override
    public Variation vary(Optional<String> className, Optional<Variation.By> by) {
        return JobVariation.of(this, className, by);
    }

    @Override
    public JobWorkload shortened(long requests) {
        return with(stages().flatMap(stage -> stage.shortened(requests)));
    }

    @Override
    public JobWorkload capped(String className, double bytesPerSecond) {
        checkClass(className);
        Predicate<PlacedJob> inClass = job -> job.job().classes().contains(className);
        double eachCopy = bytesPerSecond / mostAtOnce(job -> inClass.test(job) ? 1 : 0);
        return with(jobs.stream().map(job -> inClass.test(job) ? job.capped(eachCopy * job.copies()) : job));
    }

    @Override
    public List<FioJob> fioJobs() {
        return jobs.stream().map(FioJobWriter::write).toList();
    }

    @Override
    public List<String> classes() {
        return file.classes();
    }

    @Override
    public boolean isBackground(String className) {
        return jobs.stream().noneMatch(job -> job.hasDeadline(className));
    }

    @Override
    public OptionalDouble latencyPercentile(String className) {
        return file.jobs().stream()
                .filter(job -> job.classes().contains(className))
                .flatMapToDouble(job -> job.goal().percentile().stream())
                .max();
    }

    @Override
    public Optional<String> ioScheduler() {
        return file.ioScheduler();
    }

    @Override
    public boolean isOpenLoop() {
        return file.jobs().stream().skip(1).noneMatch(job -> job.lifetime().waitsForOthers())
                && file.jobs().stream()
                        .allMatch(job -> job.pacing().openLoop()
                                && !job.pacing().flushes()
                                && job.lifetime().stops() == Lifetime.Stops.NOTHING);
    }

    @Override
    public double readRate() {
        return busiestStage().sum(job -> job.rate(Op.READ));
    }

    @Override
    public double writeRate() {
        return busiestStage().sum(job -> job.rate(Op.WRITE));
    }

    private Stage busiestStage() {
        return stages().max(Comparator.comparingDouble(stage -> stage.sum(PlacedJob::rate)))
                .orElseThrow();
    }

    /** A figure for each copy, added up over the jobs that run together. */
    double mostAtOnce(ToDoubleFunction<PlacedJob> ofCopy) {
        return stages().mapToDouble(stage -> stage.sum(ofCopy)).max().orElseThrow();
    }

    private Stream<Stage> stages() {
        return Stage.of(jobs, mechanics).stream();
    }

    @Override
    public boolean hasWrites() {
        return file.jobs().stream().anyMatch(job -> job.pattern().readPercent() < 100);
    }

    @Override
    public long requests() {
        double likely = stages().mapToDouble(stage -> stage.requestsWithin(limit.durationNanos()))
                .sum();
        return Math.min(limit.requests(), (long) Math.ceil(likely));
    }

    @Override
    public int connections() {
        return jobs.stream().mapToInt(PlacedJob::copies).sum();
    }

    @Override
    public String label() {
        return file.name() + JobSummary.changes(file.jobs(), jobs);
    }

    @Override
    public List<String> describe() {
        List<String> lines = new ArrayList<>(List.of(file.name() + ":"));
        for (int i = 0; i < jobs.size(); i++) {
            JobSummary.of(jobs.get(i), i == 0).forEach(line -> lines.add("  " + line));
        }
        warnings.forEach(warning -> lines.add("warning: " + warning));
        return lines;
    }
}
