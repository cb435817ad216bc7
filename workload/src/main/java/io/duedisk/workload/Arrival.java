package io.duedisk.workload;

import io.duedisk.platform.text.Durations;

/**
 * One request of a workload.
 *
 * @param timeNanos when it is meant to be sent, from the start of the run; its latency and budget count from here
 * @param budgetNanos {@link Durations#NEVER} for no deadline
 */
public record Arrival(long timeNanos, Op op, long offset, int length, long budgetNanos, Sender sender) {
    /** A read or a write of the default class. */
    public Arrival(long timeNanos, boolean write, long offset, int length, long budgetNanos) {
        this(timeNanos, write ? Op.WRITE : Op.READ, offset, length, budgetNanos, Sender.DEFAULT);
    }

    public static Arrival flush(long timeNanos, long budgetNanos, Sender sender) {
        return new Arrival(timeNanos, Op.FLUSH, 0, 0, budgetNanos, sender);
    }

    public boolean write() {
        return op == Op.WRITE;
    }

    public boolean hasDeadline() {
        return budgetNanos != Durations.NEVER;
    }

    public String className() {
        return sender.className();
    }

    /** What is left of the budget, if it is sent this late. It never falls to zero, which for a write is the paper's rule. */
    public long budgetAfter(long delayNanos) {
        return hasDeadline() ? Math.max(Math.min(1, budgetNanos), budgetNanos - delayNanos) : Durations.NEVER;
    }
}
