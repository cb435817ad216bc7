package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A job with a rate. Each request goes at its own time, however many are outstanding. fio instead stays within the
 * job's depth and catches up later, which hides from its latencies the time for which a request was held back.
 */
final class OpenLoop extends Worker {
    private final Timetable timetable;
    private @Nullable Arrival upcoming;
    private long writesFinished;

    OpenLoop(JobCopy copy, long startNanos, SplittableRandom random) {
        super(copy, startNanos, random);
        timetable = new Timetable(pacing, startNanos, copy.speedUp(), random);
        upcoming = makeNext();
    }

    private @Nullable Arrival makeNext() {
        Op op = timetable.first();
        Arrival request = make(op, timetable.dueNanos(op));
        if (request != null) {
            timetable.sent(request);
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

    /** A flush covers only the writes that have been acknowledged, so it waits for its own. */
    @Override
    void onFinished(Arrival request, long nanos) {
        if (request.write() && pacing.flushesAfter(++writesFinished)) {
            ready.add(makeFlush(nanos));
        }
    }
}
