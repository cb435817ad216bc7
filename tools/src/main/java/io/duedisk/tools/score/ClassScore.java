package io.duedisk.tools.score;

import io.duedisk.workload.Op;

/** How one class fared in one run. Its rates are over its own time, from its first request, or the end of its ramp, to its end. */
public final class ClassScore {
    private final Count reads = new Count();
    private final Count writes = new Count();
    private final Count flushes = new Count();
    private long fromNanos = Long.MAX_VALUE;
    private long untilNanos;

    void add(Verdict verdict) {
        of(verdict.request().op()).add(verdict);
        long scoredFromNanos = verdict.request().sender().scoredFromNanos();
        fromNanos = Math.min(
                fromNanos,
                scoredFromNanos > 0 ? scoredFromNanos : verdict.request().timeNanos());
        ranUntil(verdict.finishNanos());
    }

    void ranUntil(long nanos) {
        untilNanos = Math.max(untilNanos, nanos);
    }

    public Count of(Op op) {
        return switch (op) {
            case READ -> reads;
            case WRITE -> writes;
            case FLUSH -> flushes;
        };
    }

    /** Reads and writes together. As in fio, a flush is no I/O. */
    public Count transfers() {
        return reads.plus(writes);
    }

    public double iops(Count count) {
        return perSecond(count.served());
    }

    /** In millions of bytes. */
    public double megabytesPerSecond(Count count) {
        return perSecond(count.servedBytes()) / 1e6;
    }

    private double perSecond(long amount) {
        return untilNanos > fromNanos ? amount * 1e9 / (untilNanos - fromNanos) : 0;
    }
}
