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

    public static Arrival flush(long timeNanos, Sender sender) {
        return new Arrival(timeNanos, Op.FLUSH, 0, 0, Durations.NEVER, sender);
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

    /** What is left of the budget, if it is sent this late. */
    public long budgetAfter(long delayNanos) {
        return hasDeadline() ? Math.max(0, budgetNanos - delayNanos) : Durations.NEVER;
    }
}
