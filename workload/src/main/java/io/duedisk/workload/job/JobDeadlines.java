package io.duedisk.workload.job;

import io.duedisk.platform.text.ExportName;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Job;
import java.util.Map;
import java.util.Optional;

/**
 * Decides the deadlines of a job file's classes. The first that is given wins: the option for the class, the job's
 * export, its {@code latency_target} or {@code max_latency}, and the general option.
 *
 * @param general for the jobs that have none of their own; without it they have what the daemon gives an export with no
 *     name, or none on a device or a file
 * @param writes for all writes and flushes but those of a class that is in {@code byClass} or is exported with none
 */
public record JobDeadlines(Map<String, Budget> byClass, Optional<Budget> general, Optional<Budget> writes) {
    public static final JobDeadlines AS_IN_FILE = new JobDeadlines(Map.of(), Optional.empty(), Optional.empty());

    /** A share with another priority has its job's deadline, unless it is given its own. */
    Budget of(Job job, String className, Op op) {
        Budget given = byClass.getOrDefault(className, byClass.get(job.className()));
        if (given != null) {
            return given;
        }
        Optional<Budget> own = inFile(job, op);
        if (op == Op.WRITE && writes.isPresent() && !own.equals(Optional.of(Budget.NONE))) {
            return writes.get();
        }
        return own.or(() -> general)
                .orElseGet(() -> job.target()
                        .export()
                        .map(export -> ofExport(export, op))
                        .orElse(Budget.NONE));
    }

    boolean hasOwn(Job job) {
        return byClass.containsKey(job.className())
                || job.pattern().directions().keySet().stream()
                        .allMatch(op -> inFile(job, op).isPresent());
    }

    private static Optional<Budget> inFile(Job job, Op op) {
        return job.target()
                .export()
                .filter(export -> export.readBudgetNanos().isPresent())
                .map(export -> ofExport(export, op))
                .or(() -> Optional.ofNullable(job.goal().budgets().get(op)));
    }

    private static Budget ofExport(ExportName export, Op op) {
        return Budget.fixed(
                op == Op.READ
                        ? export.readBudgetNanos().orElse(ExportName.DEFAULT_BUDGET_NANOS)
                        : export.writeBudgetNanos());
    }
}
