package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.tools.capacity.Capacity.SlowReads;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Verdict;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Follows the queues and misses of one run, and ends the run early once it is far beyond the target. */
final class OverloadMonitor implements Observer {
    /** Minutes of work for any disk, and still little of the heap. */
    private static final long MOST_WAITING = 50_000;

    private final long mostMissed;

    private final Map<String, QueueGrowth> queues = new HashMap<>();
    private long missed;
    private boolean overflowed;
    private SlowReads slowReads = SlowReads.NONE;

    OverloadMonitor(long mostMissed) {
        this.mostMissed = mostMissed;
    }

    @Override
    public void sent(Arrival request) {

        if (request.sender().paced()) {
            QueueGrowth queue = queues.computeIfAbsent(request.className(), first -> new QueueGrowth());
            queue.arrived(request.timeNanos());
            overflowed |= queue.waiting() > MOST_WAITING;
        }
    }

    @Override
    public void finished(Verdict verdict) {
        Arrival request = verdict.request();
        if (request.sender().paced()) {
            requireNonNull(queues.get(request.className())).answered(verdict.finishNanos());
        }
        if (verdict.missed() && verdict.isScored()) {
            missed++;
            if (request.op() == Op.READ && verdict.serviceNanos() > request.budgetNanos()) {
                slowReads = slowReads.plus(new SlowReads(1, request.budgetNanos(), verdict.serviceNanos()));
            }
        }
    }

    @Override
    public boolean hasSeenEnough() {
        return overflowed || missed > mostMissed;
    }

    boolean overflowed() {
        return overflowed;
    }

    /** Empty if the class has no requests that go at their own times. */
    Optional<QueueGrowth.Trend> trendOf(String className) {
        return Optional.ofNullable(queues.get(className)).map(QueueGrowth::trend);
    }

    SlowReads slowReads() {
        return slowReads;
    }
}
