package io.duedisk.tools.capacity;

import io.duedisk.tools.score.Verdict;
import io.duedisk.workload.Op;

/** The reads that would have missed with no wait at all, as their own accesses took longer than their deadline. */
record SlowReads(long count, long shortestBudgetNanos, long longestServiceNanos) {
    static final SlowReads NONE = new SlowReads(0, Long.MAX_VALUE, 0);

    static SlowReads of(Verdict verdict) {
        long budgetNanos = verdict.request().budgetNanos();
        return verdict.request().op() == Op.READ && verdict.serviceNanos() > budgetNanos
                ? new SlowReads(1, budgetNanos, verdict.serviceNanos())
                : NONE;
    }

    SlowReads plus(SlowReads other) {
        return new SlowReads(
                count + other.count,
                Math.min(shortestBudgetNanos, other.shortestBudgetNanos),
                Math.max(longestServiceNanos, other.longestServiceNanos));
    }
}
