package io.duedisk.workload.job;

import io.duedisk.platform.text.ExportName;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Job;
import java.util.Optional;

/**
 * Decides the deadlines of a job file's classes. The first that is given wins: the option for the class, the job's
 * export, its {@code latency_target} or {@code max_latency}, and the general option.
 *
 * <p>With none of those, a job has what the daemon gives an export with no name, or no deadline on a device or a file. The option
 * for writes replaces all but the class's own option and an export with no deadline.
 */
final class JobDeadlines {
    private JobDeadlines() {}

    /** A share with another priority has its job's deadline, unless it is given its own. */
    static Budget of(Deadlines given, Job job, String className, Op op) {
        Budget ofClass = given.byClass().getOrDefault(className, given.byClass().get(job.className()));
        if (ofClass != null) {
            return ofClass;
        }
        Optional<Budget> own = inFile(job, op);
        if (op == Op.WRITE && given.writes().isPresent() && !own.equals(Optional.of(Budget.NONE))) {
            return given.writes().get();
        }
        return own.or(given::general)
                .or(() -> job.target().export().map(export -> ofExport(export, op)))
                .orElse(Budget.NONE);
    }

    static boolean hasOwn(Deadlines given, Job job) {
        return given.byClass().containsKey(job.className())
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
