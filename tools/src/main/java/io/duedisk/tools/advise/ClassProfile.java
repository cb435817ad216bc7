package io.duedisk.tools.advise;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import io.duedisk.disk.Priority;
import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * What one class of a workload asks of the drive, from a sample of its requests.
 *
 * @param priority the one that the workload gives it
 * @param deadlineNanos the shortest of its deadlines; {@link Durations#NEVER} for background work
 * @param reads their sizes
 * @param syncs whether it flushes, or writes durably
 */
record ClassProfile(
        String name,
        Priority priority,
        long deadlineNanos,
        LongSummaryStatistics reads,
        LongSummaryStatistics writes,
        boolean syncs) {
    /** As many as a search's longest run has. */
    private static final int SAMPLE = 100_000;

    /** Background requests included. */
    private static final int LARGEST_SAMPLE = 500_000;

    /** Tightest deadline first. */
    static List<ClassProfile> of(Workload workload) {
        Traffic traffic = workload.shortened(SAMPLE).open(0).limit(LARGEST_SAMPLE, Long.MAX_VALUE);
        List<Arrival> sample = new ArrayList<>();
        while (traffic.dueNanos() != Durations.NEVER) {
            Arrival request = requireNonNull(traffic.next());
            // Slow answers keep closed loops from filling the sample.
            traffic.finished(
                    request, request.timeNanos() + 10 * workload.mechanics().averageNanos());
            sample.add(request);
        }
        return sample.stream().collect(groupingBy(Arrival::className)).values().stream()
                .map(ClassProfile::ofRequests)
                .sorted(Comparator.comparingLong(ClassProfile::deadlineNanos).thenComparing(ClassProfile::name))
                .toList();
    }

    /** The paper's rule for writes is no time, so it counts only in a class that has nothing else. */
    private static ClassProfile ofRequests(List<Arrival> requests) {
        long deadlineNanos = requests.stream()
                .mapToLong(Arrival::budgetNanos)
                .filter(nanos -> nanos != Deadlines.WRITE_BUDGET_NANOS)
                .min()
                .orElse(Deadlines.WRITE_BUDGET_NANOS);
        Arrival first = requests.get(0);
        return new ClassProfile(
                first.className(),
                first.sender().priority(),
                deadlineNanos,
                sizes(requests, Op.READ),
                sizes(requests, Op.WRITE),
                requests.stream()
                        .anyMatch(request -> request.op() == Op.FLUSH
                                || (request.write() && request.sender().durable())));
    }

    private static LongSummaryStatistics sizes(List<Arrival> requests, Op op) {
        return requests.stream()
                .filter(request -> request.op() == op)
                .mapToLong(Arrival::length)
                .summaryStatistics();
    }

    boolean isBackground() {
        return deadlineNanos == Durations.NEVER;
    }
}
