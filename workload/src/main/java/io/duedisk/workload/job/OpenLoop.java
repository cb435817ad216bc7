package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A job with a rate. Each request is sent at its scheduled time, however many are outstanding. fio instead stays within the
 * job's depth and catches up later, which hides from its latencies the time for which a request was held back.
 */
final class OpenLoop extends JobLoop {
    private final RateSchedule schedule;
    private @Nullable Arrival upcoming;
    private long writesFinished;

    OpenLoop(JobCopy copy, long startNanos, SplittableRandom random) {
        super(copy, startNanos, random);
        schedule = new RateSchedule(pacing, startNanos, copy.placed.cappedSpeedUp(), random);
        upcoming = makeNext();
    }

    private @Nullable Arrival makeNext() {
        Op op = schedule.first();
        Arrival request = make(op, schedule.dueNanos(op));
        if (request != null) {
            schedule.sent(request);
        }
        return request;
    }

    @Override
    long dueNanos() {
        return Math.min(timeOf(upcoming), timeOf(ready.peek()));
    }

    private static long timeOf(@Nullable Arrival request) {
        return request == null ? Durations.NEVER : request.timeNanos();
    }

    @Override
    Arrival take() {
        if (timeOf(ready.peek()) <= timeOf(upcoming)) {
            return ready.remove();
        }
        Arrival request = requireNonNull(upcoming);
        upcoming = makeNext();
        return request;
    }

    @Override
    void stopAt(long nanos) {
        super.stopAt(nanos);
        if (upcoming != null && upcoming.timeNanos() >= nanos) {
            upcoming = null;
            withdraw();
        }
    }

    /** A flush covers only the writes that have been acknowledged, so it waits for its own. */
    @Override
    void onFinished(Arrival request, long nanos) {
        if (request.write() && pacing.flushesAfter(++writesFinished)) {
            ready.add(makeFlush(nanos));
        }
    }
}
