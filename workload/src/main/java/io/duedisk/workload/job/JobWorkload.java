package io.duedisk.workload.job;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.ExportName;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.Sender;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.JobFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** A job file placed on a disk. */
public final class JobWorkload implements Workload {
    /** About a round trip: on a disk that takes no time, a closed loop still does. */
    private static final long QUICKEST_REQUEST_NANOS = 100_000;

    private final JobFile file;
    private final Mechanics mechanics;
    private final List<JobCopy> copies;
    private final List<String> warnings;

    private JobWorkload(JobFile file, Mechanics mechanics, List<JobCopy> copies, List<String> warnings) {
        this.file = file;
        this.mechanics = mechanics;
        this.copies = copies;
        this.warnings = warnings;
    }

    /**
     * Places the jobs on the disk, and gives them their deadlines.
     *
     * @param byClass deadlines that come before those of the exports
     * @param unstated for the reads of any other job; without it, they get what the daemon gives an export with no name,
     *     or none on a device or a file
     */
    public static JobWorkload fit(
            JobFile file, Mechanics mechanics, Map<String, Budget> byClass, Optional<Budget> unstated) {
        Set<String> warnings = new LinkedHashSet<>(file.warnings());
        List<List<Region>> regions =
                Region.layOut(file.jobs(), mechanics.layout().sizeBytes(), warnings::add);
        Deadlines named = new Deadlines(Budget.NONE, byClass);
        List<JobCopy> copies = new ArrayList<>();
        boolean allHaveTheirOwn = true;
        for (int i = 0; i < regions.size(); i++) {
            Job job = file.jobs().get(i);
            Optional<ExportName> export = job.target().export();
            Budget reads;
            long writesNanos;
            if (byClass.containsKey(job.className())) {
                reads = named.ofReads(job.className());
                writesNanos = named.ofWritesNanos(job.className());
            } else if (export.isPresent()) {
                OptionalLong stated = export.get().readBudgetNanos();
                reads = stated.isPresent()
                        ? Budget.fixed(stated.getAsLong())
                        : unstated.orElse(Budget.fixed(ExportName.DEFAULT_BUDGET_NANOS));
                writesNanos = export.get().writeBudgetNanos();
                allHaveTheirOwn &= stated.isPresent();
            } else {
                allHaveTheirOwn = false;
                reads = unstated.orElse(Budget.NONE);
                writesNanos = unstated.isPresent() ? Deadlines.WRITE_BUDGET_NANOS : Durations.NEVER;
            }
            for (Region region : regions.get(i)) {
                copies.add(new JobCopy(job, region, reads, writesNanos, copies.size(), 1));
            }
        }
        if (unstated.isPresent() && allHaveTheirOwn) {
            warnings.add("every job has a deadline of its own; to change one, give --deadline CLASS=TIME");
        }
        return new JobWorkload(file, mechanics, copies, List.copyOf(warnings));
    }

    @Override
    public Traffic open(long seed) {
        return new JobTraffic(copies, seed);
    }

    @Override
    public JobWorkload scaled(double factor) {
        List<JobCopy> scaled = copies.stream().map(copy -> copy.scaled(factor)).toList();
        return new JobWorkload(file, mechanics, scaled, warnings);
    }

    @Override
    public Mechanics mechanics() {
        return mechanics;
    }

    @Override
    public List<String> classes() {
        return file.classes();
    }

    @Override
    public boolean isOpenLoop() {
        return file.jobs().stream().skip(1).noneMatch(job -> job.lifetime().waitsForOthers())
                && file.jobs().stream()
                        .allMatch(
                                job -> job.pacing().openLoop() && !job.pacing().flushes());
    }

    @Override
    public boolean isPaced(Sender sender) {
        return copies.get(sender.connection()).job().pacing().openLoop();
    }

    @Override
    public double readRate() {
        return busiestStage().stream().mapToDouble(copy -> copy.rate(Op.READ)).sum();
    }

    @Override
    public double writeRate() {
        return busiestStage().stream().mapToDouble(copy -> copy.rate(Op.WRITE)).sum();
    }

    /** Jobs on the two sides of a stonewall never run together, so their rates do not add up. */
    private List<JobCopy> busiestStage() {
        List<List<JobCopy>> stages = new ArrayList<>();
        for (Job job : file.jobs()) {
            if (stages.isEmpty() || job.lifetime().stonewall()) {
                stages.add(new ArrayList<>());
            }
            stages.get(stages.size() - 1).addAll(copiesOf(job));
        }
        return Collections.max(stages, Comparator.comparingDouble(JobWorkload::rateOf));
    }

    private static double rateOf(List<JobCopy> copies) {
        return copies.stream().mapToDouble(JobCopy::rate).sum();
    }

    private List<JobCopy> copiesOf(Job job) {
        return copies.stream()
                .filter(copy -> copy.job().heading().equals(job.heading()))
                .toList();
    }

    @Override
    public boolean hasWrites() {
        return file.jobs().stream().anyMatch(job -> job.pattern().readPercent() < 100);
    }

    @Override
    public long requests() {
        return requestsWithin(Long.MAX_VALUE);
    }

    /** The closed loops are taken to share the disk's random accesses equally. */
    @Override
    public long requestsWithin(long nanos) {
        long closedLoops = copies.stream().filter(copy -> copy.rate() == 0).count();
        double closedRate = 1e9 / Math.max(QUICKEST_REQUEST_NANOS, mechanics.averageNanos()) / Math.max(1, closedLoops);
        double requests = 0;
        for (JobCopy copy : copies) {
            Job job = copy.job();
            Quota quota = Quota.of(job, copy.region());
            double seconds = Math.min(nanos, job.lifetime().spanNanos()) / 1e9;
            requests += Math.min(
                    Math.min(
                            (double) quota.requests(),
                            quota.bytes() / job.pattern().meanBytes()),
                    seconds * (copy.rate() > 0 ? copy.rate() : closedRate));
        }
        return (long) Math.ceil(requests);
    }

    @Override
    public int connections() {
        return copies.size();
    }

    @Override
    public String label() {
        double speedUp = copies.get(0).speedUp();
        return file.name() + (speedUp == 1 ? "" : " at " + Numbers.format(speedUp, 2) + " times its rates");
    }

    /** What was understood, for the user to check before trusting a result. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>(List.of(file.name() + ":"));
        file.jobs().forEach(job -> lines.add("  " + JobSummary.of(copiesOf(job))));
        warnings.forEach(warning -> lines.add("warning: " + warning));
        return lines;
    }
}
