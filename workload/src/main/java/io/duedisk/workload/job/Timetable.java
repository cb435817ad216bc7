package io.duedisk.workload.job;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Pacing;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;

/** When the next request of each direction that has a rate is due. The first goes at the job's start, as in fio. */
final class Timetable {
    private static final class Line {
        final Pacing.Rate rate;
        final SplittableRandom random;
        double nextNanos;

        Line(Pacing.Rate rate, SplittableRandom random) {
            this.rate = rate;
            this.random = random;
        }
    }

    private final Map<Op, Line> lines = new EnumMap<>(Op.class);
    private final long startNanos;
    private final double speedUp;

    Timetable(Pacing pacing, long startNanos, double speedUp, SplittableRandom random) {
        this.startNanos = startNanos;
        this.speedUp = speedUp;
        pacing.rates().forEach((op, rate) -> lines.put(op, new Line(rate, random.split())));
    }

    /** The direction that is due first. */
    Op first() {
        Line reads = lines.get(Op.READ);
        Line writes = lines.get(Op.WRITE);
        return writes == null || (reads != null && reads.nextNanos <= writes.nextNanos) ? Op.READ : Op.WRITE;
    }

    /** A direction with no rate is always due. */
    long dueNanos(Op op) {
        Line line = lines.get(op);
        return startNanos
                + (line == null ? 0 : Math.round(Math.min(line.nextNanos / speedUp, 2.0 * Durations.LONGEST_NANOS)));
    }

    void sent(Arrival request) {
        Line line = lines.get(request.op());
        if (line != null) {
            line.nextNanos += line.rate.gapNanos(request.length(), line.random);
        }
    }
}
