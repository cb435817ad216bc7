package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.SchedulerView;

/**
 * How long our own policies may put off a read that has missed its deadline. A client is still waiting for it, so while
 * misses are rare it is served within about four times its budget. Once they are common that would only add to them,
 * and {@code max-wait} is the bound.
 */
final class LateReads {
    /** In budgets from its arrival. */
    private static final double LONGEST_WAIT = 2.7;

    /** In deadlines, at that age. It rises with the fourth power of the age, and stops a little past it. */
    private static final double WORTH_WHEN_DUE = 0.6;

    private static final double MOST_AGE = 1.2;

    /** Misses are common when a lost read waits at this share of the decisions that have a read to choose. */
    private static final double COMMON = 0.3;

    /** That share is of about the last 200 decisions. */
    private static final double LEARNING_RATE = 0.005;

    private double share;

    /** From 0 at its arrival to 1 when it must go. It must have a deadline. */
    static double age(Piece read, long now) {
        return (double) (now - read.queuedNanos()) / (LONGEST_WAIT * (double) Math.max(1, read.budgetNanos()));
    }

    /** To be called at each decision. */
    void note(SchedulerView view) {
        if (!view.reads().isEmpty()) {
            share += LEARNING_RATE * ((view.lostReads() > 0 ? 1 : 0) - share);
        }
    }

    boolean areRare() {
        return share < COMMON;
    }

    double worthOfServing(Piece read, long now) {
        return WORTH_WHEN_DUE * Math.pow(Math.min(MOST_AGE, age(read, now)), 4) * (1 - share / COMMON);
    }
}
