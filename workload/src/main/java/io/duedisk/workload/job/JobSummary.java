package io.duedisk.workload.job;

import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Lifetime;
import io.duedisk.workload.job.file.Pacing;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One line on what a job will do. */
final class JobSummary {
    private JobSummary() {}

    static String of(List<JobCopy> copies) {
        JobCopy first = copies.get(0);
        Job job = first.job();
        long start = first.region().start();
        return job.className() + ": " + (copies.size() == 1 ? "" : copies.size() + " x ")
                + job.pattern().label() + ", " + pace(first) + ", in "
                + Sizes.format(first.region().bytes())
                + (start == 0 ? "" : " from " + Sizes.format(start))
                + ", " + length(first) + "; " + deadlines(first);
    }

    private static String pace(JobCopy copy) {
        Pacing pacing = copy.job().pacing();
        if (!pacing.openLoop()) {
            return "depth " + pacing.depth()
                    + (pacing.thinkNanos() == 0 ? "" : ", think time " + Durations.format(pacing.thinkNanos()));
        }
        return pacing.rates().keySet().stream()
                        .map(op -> Numbers.format(copy.rate(op), 1))
                        .collect(Collectors.joining(" + "))
                + "/s open-loop";
    }

    private static String length(JobCopy copy) {
        Lifetime lifetime = copy.job().lifetime();
        if (lifetime.timeBased()) {
            return "for " + Durations.format(lifetime.runtimeNanos());
        }
        Quota quota = Quota.of(copy.job(), copy.region());
        return "up to " + Sizes.format(quota.bytes())
                + (quota.requests() == Long.MAX_VALUE ? "" : " or " + quota.requests() + " requests")
                + (lifetime.runtimeNanos() == 0 ? "" : " or " + Durations.format(lifetime.runtimeNanos()));
    }

    private static String deadlines(JobCopy copy) {
        Set<Op> directions = copy.job().pattern().directions().keySet();
        List<String> parts = new ArrayList<>();
        if (directions.contains(Op.READ) && !copy.readBudget().equals(Budget.NONE)) {
            parts.add("reads within " + copy.readBudget().label());
        }
        if (directions.contains(Op.WRITE) && copy.writeBudgetNanos() != Durations.NEVER) {
            parts.add("writes buffered at once");
        }
        return parts.isEmpty() ? "no deadline" : String.join(", ", parts);
    }
}
