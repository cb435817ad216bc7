package io.duedisk.workload;

import io.duedisk.drive.Mechanics;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * The deadlines that the user asked for.
 *
 * @param byClass for a class's reads, writes and flushes alike; these come before whatever the workload says
 * @param general for the reads, or the jobs, to which the workload itself gives none
 * @param writes in place of the paper's rule
 */
public record Deadlines(Map<String, Budget> byClass, Optional<Budget> general, Optional<Budget> writes) {
    public static final Deadlines NONE_GIVEN = new Deadlines(Map.of(), Optional.empty(), Optional.empty());

    /**
     * The paper's rule: a write must find a free frame at once. Any budget above this one is judged by when the write is
     * acknowledged.
     */
    public static final long WRITE_BUDGET_NANOS = 0;

    public static final Budget PAPER_WRITES = Budget.fixed(WRITE_BUDGET_NANOS);

    public Deadlines(Budget general) {
        this(Map.of(), Optional.of(general), Optional.empty());
    }

    /** The paper's, unless others were given. */
    public Budget ofReads(String className, Mechanics disk) {
        return byClass.getOrDefault(className, general.orElseGet(() -> Slack.PAPER.on(disk)));
    }

    public Budget ofWrites(String className) {
        return byClass.getOrDefault(className, writes.orElse(PAPER_WRITES));
    }

    /** Takes a draw only from a range, so that the deadlines of the reads do not depend on how many writes there are. */
    public long drawForWriteNanos(String className, SplittableRandom random) {
        Budget budget = ofWrites(className);
        return budget.minNanos() == budget.maxNanos() ? budget.minNanos() : budget.drawNanos(random);
    }
}
