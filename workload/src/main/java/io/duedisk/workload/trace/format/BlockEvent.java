package io.duedisk.workload.trace.format;

import java.math.BigDecimal;

/** One step of a read or a write through Linux's block layer. It covers the bytes from {@code from} up to {@code to}. */
record BlockEvent(long line, BigDecimal timeNanos, Action action, String device, boolean write, long from, long to) {
    /** In the order in which a request meets them. */
    enum Action {
        QUEUE,
        BACK_MERGE,
        FRONT_MERGE,
        START,
        INSERT,
        ISSUE,
        REQUEUE,
        COMPLETE;

        boolean precedes(Action other) {
            return compareTo(other) < 0;
        }
    }
}
