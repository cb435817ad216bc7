package io.duedisk.workload;

import java.util.Map;
import java.util.SplittableRandom;

/**
 * The deadlines that the user asked for.
 *
 * @param unstated for the reads to which the workload itself gives none
 * @param unstatedWrites the same for writes
 * @param byClass for a class's reads, writes and flushes alike; these come before whatever the workload says
 */
public record Deadlines(Budget unstated, Budget unstatedWrites, Map<String, Budget> byClass) {
    /**
     * The paper's rule: a write must find a free frame at once. Any budget above this one is judged by when the write is
     * acknowledged.
     */
    public static final long WRITE_BUDGET_NANOS = 0;

    public static final Budget PAPER_WRITES = Budget.fixed(WRITE_BUDGET_NANOS);

    public Deadlines(Budget unstated) {
        this(unstated, Map.of());
    }

    public Deadlines(Budget unstated, Map<String, Budget> byClass) {
        this(unstated, PAPER_WRITES, byClass);
    }

    public Budget ofReads(String className) {
        return byClass.getOrDefault(className, unstated);
    }

    public Budget ofWrites(String className) {
        return byClass.getOrDefault(className, unstatedWrites);
    }

    /** Takes a draw only from a range, so that the deadlines of the reads do not depend on how many writes there are. */
    public long drawForWriteNanos(String className, SplittableRandom random) {
        Budget budget = ofWrites(className);
        return budget.minNanos() == budget.maxNanos() ? budget.minNanos() : budget.drawNanos(random);
    }
}
