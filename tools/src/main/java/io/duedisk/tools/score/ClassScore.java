package io.duedisk.tools.score;

import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;

/** How one class fared in one run. Its rates are over its own time, from its first request, or the end of its ramp, to its end. */
public final class ClassScore {
    private final Map<Op, Count> counts = new EnumMap<>(Op.class);
    private long fromNanos = Long.MAX_VALUE;
    private long untilNanos;

    void add(Verdict verdict) {
        Arrival request = verdict.request();
        counts.merge(request.op(), Count.of(verdict), Count::plus);
        long scoredFromNanos = request.sender().scoredFromNanos();
        fromNanos =
                Math.min(fromNanos, scoredFromNanos > 0 && verdict.isScored() ? scoredFromNanos : request.timeNanos());
        ranUntil(verdict.finishNanos());
    }

    ClassScore plus(ClassScore other) {
        ClassScore sum = new ClassScore();
        Stream.of(Op.values()).forEach(op -> sum.counts.put(op, of(op).plus(other.of(op))));
        sum.fromNanos = Math.min(fromNanos, other.fromNanos);
        sum.untilNanos = Math.max(untilNanos, other.untilNanos);
        return sum;
    }

    void ranUntil(long nanos) {
        untilNanos = Math.max(untilNanos, nanos);
    }

    public Count of(Op op) {
        return counts.getOrDefault(op, Count.ZERO);
    }

    /** Reads and writes together. As in fio, a flush is no I/O. */
    public Count transfers() {
        return of(Op.READ).plus(of(Op.WRITE));
    }

    /** Flushes too, as they can have deadlines. */
    public Count all() {
        return transfers().plus(of(Op.FLUSH));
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
