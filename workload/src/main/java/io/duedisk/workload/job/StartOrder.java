package io.duedisk.workload.job;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.job.file.Setting;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * When each copy starts, by fio's rule. Whenever a job ends or a delay is over, fio goes down the file: it passes over a
 * job whose delay or {@code wait_for} is not over, stops at a stonewall if any job is running, and starts the others. So
 * a stonewall does not wait for a job above it that is still in its delay.
 */
final class StartOrder {
    private final List<JobCopy> copies;
    private final long[] starts;
    private final TreeSet<Long> times = new TreeSet<>();

    private StartOrder(List<JobCopy> copies) {
        this.copies = copies;
        starts = copies.stream()
                .mapToLong(copy -> copy.hasSent ? copy.startNanos : Durations.NEVER)
                .toArray();
        copies.forEach(copy -> times.addAll(List.of(copy.delayNanos, copy.endedNanos, copy.stopNanos)));
        times.remove(Durations.NEVER);
    }

    /**
     * By connection, for those that have not sent anything by {@code nowNanos}. A job whose end is not yet known is taken to run for ever, so the plan holds until the next job
     * ends.
     */
    static long[] plan(List<JobCopy> copies, long nowNanos) {
        StartOrder order = new StartOrder(copies);
        order.times.tailSet(nowNanos).forEach(order::startThoseReady);
        return order.starts;
    }

    private void startThoseReady(long now) {
        // Those that start at this very time count as the pass reaches them.
        boolean anyRunning = copies.stream().anyMatch(copy -> starts[copy.connection] < now && copy.endedNanos > now);
        Set<String> unfinished = new HashSet<>();
        for (JobCopy copy : copies) {
            int index = copy.connection;
            boolean cancelled = starts[index] == Durations.NEVER && copy.stopNanos <= now;
            if (starts[index] >= now && !cancelled && copy.delayNanos <= now) {
                if (copy.stonewall && anyRunning) {
                    return;
                } else if (copy.lifetime
                        .waitFor()
                        .map(Setting::text)
                        .filter(unfinished::contains)
                        .isEmpty()) {
                    starts[index] = copy.hasSent ? starts[index] : now;
                    anyRunning = true;
                }
            }
            if (!cancelled && copy.endedNanos > now) {
                unfinished.add(copy.placed.job().name());
            }
        }
    }
}
