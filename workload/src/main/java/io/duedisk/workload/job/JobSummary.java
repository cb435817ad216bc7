package io.duedisk.workload.job;

import static java.util.stream.Collectors.joining;

import io.duedisk.disk.Priority;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Lifetime;
import io.duedisk.workload.job.file.Pacing;
import io.duedisk.workload.job.file.Priorities;
import io.duedisk.workload.job.file.WorkArea;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Says in words what a job will do. */
final class JobSummary {
    private JobSummary() {}

    /** A line for the job, and one for each share of it that has another priority. */
    static Stream<String> of(PlacedJob placed, boolean first) {
        Job job = placed.job();
        List<Region> files = placed.regions().get(0);
        long start = files.get(0).start();
        Priority priority = job.priorities().base();
        String line = job.className() + ": " + start(job.lifetime(), first)
                + (placed.copies() == 1 ? "" : placed.copies() + " x ")
                + job.pattern().label() + ", " + pace(placed)
                + (Double.isInfinite(placed.capBytesPerSecond())
                        ? ""
                        : ", capped at " + Numbers.format(placed.capBytesPerSecond() / 1e6, 2) + " MB/s")
                + ", in "
                + (files.size() == 1 ? "" : files.size() + " files, together ") + Sizes.format(Quota.bytesOf(files))
                + (start == 0 ? "" : " from " + Sizes.format(start))
                + job.area().zones().map(JobSummary::label).orElse("") + ", " + length(job, files) + "; "
                + deadlines(placed, job.className(), job.pattern().directions().keySet())
                + (priority == Priority.BE ? "" : "; " + label(priority));
        return Stream.concat(Stream.of(line), job.priorities().shares().stream().map(share -> of(placed, share)));
    }

    private static String of(PlacedJob placed, Priorities.Share share) {
        String className = share.className(placed.job().className());
        return "  " + className + ": " + share.percent() + "% of those "
                + share.op().label() + "s"
                + (share.bytes() == 0 ? "" : " that are of " + Sizes.format(share.bytes()))
                + "; " + deadlines(placed, className, Set.of(share.op())) + "; " + label(share.priority());
    }

    private static String label(WorkArea.Zones zones) {
        return ", moving " + Sizes.format(zones.bytes()) + " in every " + Sizes.format(zones.range() + zones.skip());
    }

    private static String label(Priority priority) {
        return "priority " + priority.name().toLowerCase(Locale.ROOT);
    }

    private static String start(Lifetime lifetime, boolean first) {
        StringBuilder text = new StringBuilder(lifetime.stonewall() && !first ? "after the jobs above, " : "");
        lifetime.waitFor()
                .ifPresent(other -> text.append("after ")
                        .append(Printable.line(other.text()))
                        .append(", "));
        if (lifetime.delayNanos().max() > 0) {
            Budget delay = new Budget(
                    lifetime.delayNanos().min(), lifetime.delayNanos().max());
            text.append("from ").append(delay.label()).append(" into the run, ");
        }
        return text.toString();
    }

    private static String pace(PlacedJob placed) {
        Pacing pacing = placed.job().pacing();
        if (!pacing.openLoop()) {
            return "depth " + pacing.depth()
                    + (pacing.thinkNanos() == 0 ? "" : ", think time " + Durations.format(pacing.thinkNanos()));
        }
        return pacing.rates().keySet().stream()
                        .map(op -> Numbers.format(placed.rate(op), 1))
                        .collect(joining(" + ")) + "/s open-loop";
    }

    private static String length(Job job, List<Region> files) {
        Lifetime lifetime = job.lifetime();
        Quota quota = Quota.of(job, files);
        String length = lifetime.timeBased()
                ? "for " + Durations.format(lifetime.runtimeNanos())
                : "up to " + Sizes.format(quota.bytes())
                        + (quota.requests() == Long.MAX_VALUE ? "" : " or " + quota.requests() + " requests")
                        + (lifetime.runtimeNanos() == 0 ? "" : " or " + Durations.format(lifetime.runtimeNanos()));
        return length
                + (lifetime.rampNanos() == 0
                        ? ""
                        : ", measured after a ramp of " + Durations.format(lifetime.rampNanos()))
                + switch (lifetime.stops()) {
                    case NOTHING -> "";
                    case ITS_GROUP -> ", and its end stops its group";
                    case THOSE_RUNNING -> ", and its end stops the running jobs";
                    case ALL -> ", and its end stops all jobs";
                };
    }

    private static String deadlines(PlacedJob placed, String className, Set<Op> directions) {
        List<String> parts = new ArrayList<>();
        for (Op op : directions) {
            Budget budget = placed.budget(className, op);
            if (op == Op.WRITE && budget.equals(Deadlines.PAPER_WRITES)) {
                parts.add("writes buffered at once");
            } else if (!budget.equals(Budget.NONE)) {
                boolean flushes = op == Op.WRITE && placed.job().pacing().flushes();
                parts.add(op.label() + (flushes ? "s and flushes" : "s") + " within " + budget.label());
            }
        }
        return parts.isEmpty() ? "no deadline" : String.join(", ", parts);
    }

    /** How jobs differ from what their file says, to follow its name; empty if they do not. */
    static String changes(List<Job> written, List<PlacedJob> jobs) {
        List<Double> speedUps = jobs.stream()
                .filter(PlacedJob::isOpenLoop)
                .map(PlacedJob::speedUp)
                .distinct()
                .toList();
        boolean allFaster = speedUps.size() == 1 && speedUps.get(0) != 1;
        Set<String> changes = new LinkedHashSet<>();
        for (int i = 0; i < jobs.size(); i++) {
            PlacedJob job = jobs.get(i);
            String name = job.job().name();
            if (job.copies() != written.get(i).copies()) {
                changes.add(job.copies() + " x " + name);
            }
            if (job.job().pacing().depth() != written.get(i).pacing().depth()) {
                changes.add(name + " at depth " + job.job().pacing().depth());
            }
            if (job.speedUp() != 1 && !allFaster) {
                changes.add(name + " at " + Numbers.format(job.speedUp(), 2) + " times its rate");
            }
        }
        return (allFaster ? " at " + Numbers.format(speedUps.get(0), 2) + " times its rates" : "")
                + (changes.isEmpty() ? "" : " with " + Printable.line(String.join(", ", changes)));
    }
}
