package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.tools.score.Verdict;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Workload;
import java.util.HashMap;
import java.util.Map;

/** Follows a run's queues and misses, and ends it once it is hopeless. */
final class RunMonitor implements Observer {
    /** Minutes of work for any disk, and still little of the heap. */
    private static final long MOST_WAITING = 50_000;

    private final Workload workload;
    private final long mostMissed;
    private final Map<String, QueueGrowth> queues = new HashMap<>();
    private long missed;
    private SlowReads slowReads = SlowReads.NONE;
    private Run.Ending ending = Run.Ending.COMPLETE;

    RunMonitor(Workload workload, long mostMissed) {
        this.workload = workload;
        this.mostMissed = mostMissed;
    }

    @Override
    public void sent(Arrival request) {
        if (workload.isPaced(request.sender())) {
            QueueGrowth queue = queues.computeIfAbsent(request.className(), first -> new QueueGrowth());
            queue.arrived(request.timeNanos());
            if (queue.waiting() > MOST_WAITING) {
                ending = Run.Ending.TOO_MANY_WAITING;
            }
        }
    }

    @Override
    public void finished(Verdict verdict) {
        Arrival request = verdict.request();
        if (workload.isPaced(request.sender())) {
            requireNonNull(queues.get(request.className())).answered(verdict.finishNanos());
        }
        if (verdict.missed() && verdict.isScored()) {
            slowReads = slowReads.plus(SlowReads.of(verdict));
            if (++missed > mostMissed && ending == Run.Ending.COMPLETE) {
                ending = Run.Ending.TOO_MANY_MISSED;
            }
        }
    }

    @Override
    public boolean hasSeenEnough() {
        return ending != Run.Ending.COMPLETE;
    }

    Run close(Scorecard score) {
        Map<String, QueueGrowth.Trend> trends = new HashMap<>();
        queues.forEach((name, queue) -> trends.put(name, queue.trend()));
        return new Run(score, trends, slowReads, ending);
    }
}
