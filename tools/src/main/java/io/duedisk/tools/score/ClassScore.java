package io.duedisk.tools.score;

import io.duedisk.disk.DiskModel;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import java.util.EnumMap;
import java.util.Map;

/** How one class fared in one run, either during its ramp or after it. */
final class ClassScore {
    final boolean afterRamp;
    final Map<Op, Count> counts = new EnumMap<>(Op.class);
    final Map<Op, Distribution> latencies = new EnumMap<>(Op.class);
    final long[] missedReadsByTenth = new long[10];

    /** Its first request, or the end of its ramp. */
    long fromNanos = Long.MAX_VALUE;

    long untilNanos;

    ClassScore(boolean afterRamp) {
        this.afterRamp = afterRamp;
    }

    void add(Verdict verdict, DiskModel disk) {
        Arrival request = verdict.request();
        counts.put(request.op(), counts.getOrDefault(request.op(), Count.ZERO).plus(verdict));
        if (verdict.isServed()) {
            latencies.computeIfAbsent(request.op(), first -> new Distribution()).add(verdict.latencyNanos());
        }
        if (verdict.missed() && request.op() == Op.READ) {
            missedReadsByTenth[disk.tenthOf(disk.trackOf(request.offset()))]++;
        }
        long rampEndNanos = request.sender().scoredFromNanos();
        fromNanos = Math.min(fromNanos, afterRamp && rampEndNanos > 0 ? rampEndNanos : request.timeNanos());
        ranUntil(verdict.finishNanos());
    }

    void ranUntil(long nanos) {
        untilNanos = Math.max(untilNanos, nanos);
    }
}
