package io.duedisk.workload;

import io.duedisk.platform.text.Durations;
import java.util.Map;

/**
 * The deadlines that the user asked for.
 *
 * @param unstated for the reads to which the workload itself gives none
 * @param byClass these come before whatever the workload says
 */
public record Deadlines(Budget unstated, Map<String, Budget> byClass) {
    /** The paper's rule: a write must find a free frame at once. */
    public static final long WRITE_BUDGET_NANOS = 0;

    public Deadlines(Budget unstated) {
        this(unstated, Map.of());
    }

    /** For the reads of a class to which the workload gives none. */
    public Budget ofReads(String className) {
        return byClass.getOrDefault(className, unstated);
    }

    /** A class that was given {@code none} has no deadlines at all. */
    public long ofWritesNanos(String className) {
        return Budget.NONE.equals(byClass.get(className)) ? Durations.NEVER : WRITE_BUDGET_NANOS;
    }
}
