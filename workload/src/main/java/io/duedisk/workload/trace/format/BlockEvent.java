package io.duedisk.workload.trace.format;

import java.math.BigDecimal;

/** One step of a read or a write through Linux's block layer. */
record BlockEvent(long line, BigDecimal timeNanos, Action action, ByteRange range) {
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
