package io.duedisk.workload.job;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.Pacing;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;

/** When the next request of each direction that has a rate is due. The first goes at the job's start, as in fio. */
final class RateSchedule {
    private static final class Direction {
        final Pacing.Rate rate;
        final SplittableRandom random;
        double nextNanos;

        Direction(Pacing.Rate rate, SplittableRandom random) {
            this.rate = rate;
            this.random = random;
        }
    }

    private final Map<Op, Direction> directions = new EnumMap<>(Op.class);
    private final long startNanos;
    private final double speedUp;

    RateSchedule(Pacing pacing, long startNanos, double speedUp, SplittableRandom random) {
        this.startNanos = startNanos;
        this.speedUp = speedUp;
        pacing.rates().forEach((op, rate) -> directions.put(op, new Direction(rate, random.split())));
    }

    /** The direction that is due first. */
    Op first() {
        Direction reads = directions.get(Op.READ);
        Direction writes = directions.get(Op.WRITE);
        return writes == null || (reads != null && reads.nextNanos <= writes.nextNanos) ? Op.READ : Op.WRITE;
    }

    /** A direction with no rate is always due. */
    long dueNanos(Op op) {
        Direction direction = directions.get(op);
        return startNanos
                + (direction == null
                        ? 0
                        : Math.round(Math.min(direction.nextNanos / speedUp, 2.0 * Durations.LONGEST_NANOS)));
    }

    void sent(Arrival request) {
        Direction direction = directions.get(request.op());
        if (direction != null) {
            direction.nextNanos += direction.rate.gapNanos(request.length(), direction.random);
        }
    }
}
