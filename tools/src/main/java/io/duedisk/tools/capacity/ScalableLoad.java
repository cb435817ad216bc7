package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Request;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.LimitedWorkload;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Stream;

/** A workload whose rate is to be found, and the range in which to look. Rates are in requests a second. */
public record ScalableLoad(Workload workload, boolean isFromFile) {
    /** As in {@code simulate}. */
    private static final long SHORTEST_RUN = 3000;

    private static final long LONGEST_RUN = 30_000;

    /** A run starts with an empty queue, which flatters it for a few deadlines' time. */
    private static final int DEADLINES_IN_A_RUN = 150;

    private static final double HIGHEST_RATE = 1e7;

    /** One for each mix of reads and writes: workloads that differ only in their rate have one capacity. */
    public static List<ScalableLoad> of(List<Workload> workloads, boolean fromFile) {
        Map<Double, ScalableLoad> byWriteShare = new LinkedHashMap<>();
        for (Workload workload : workloads) {
            ScalableLoad load = of(workload, fromFile);
            byWriteShare.putIfAbsent(round(workload.writeRate() / load.rate()), load);
        }
        return List.copyOf(byWriteShare.values());
    }

    /** Refuses a workload that has no capacity to find. One that never ends is cut into runs. */
    private static ScalableLoad of(Workload workload, boolean fromFile) {
        if (workload.mechanics().averageNanos() == 0) {
            throw new BadInputException("this disk takes no time, so it carries any load; give it a --disk-constant");
        }
        if (workload.rate() == 0) {
            throw new BadInputException(
                    "nothing in " + workload.label() + " can be scaled: "
                            + (workload.isOpenLoop()
                                    ? "its requests all arrive at one instant; --rate would spread them evenly"
                                    : "every job is a closed loop, which sends as fast as it is answered; give one a rate"
                                            + " or a rate_iops, or compare the policies as it is with 'simulate --policy all'"));
        }
        boolean endless = workload.requests() == Long.MAX_VALUE;
        LongSummaryStatistics budgets = firstBudgets(endless ? limit(workload, LONGEST_RUN) : workload);
        if (budgets.getCount() == 0) {
            throw new BadInputException("nothing in the workload has a deadline, so nothing can be missed; give one,"
                    + " as in --deadline "
                    + (workload.classes().size() > 1 ? workload.classes().get(0) + "=" : "")
                    + "100ms");
        }
        double accessesInDeadline =
                (double) budgets.getMax() / (double) workload.mechanics().averageNanos();
        long thousands = (long) Math.ceil(Math.min(LONGEST_RUN, DEADLINES_IN_A_RUN * accessesInDeadline) / 1000);
        return new ScalableLoad(
                endless ? limit(workload, Math.max(SHORTEST_RUN, 1000 * thousands)) : workload, fromFile);
    }

    private static Workload limit(Workload workload, long requests) {
        return new LimitedWorkload(workload, requests, Long.MAX_VALUE);
    }

    /** Of the first hundred requests that have a deadline, if each were answered in the disk's average time. */
    private static LongSummaryStatistics firstBudgets(Workload workload) {
        Traffic traffic = workload.open(0);
        return Stream.generate(() -> traffic)
                .takeWhile(any -> traffic.dueNanos() != Request.NEVER)
                .map(any -> answer(traffic, workload.mechanics().averageNanos()))
                .filter(Arrival::hasDeadline)
                .limit(100)
                .mapToLong(Arrival::budgetNanos)
                .summaryStatistics();
    }

    private static Arrival answer(Traffic traffic, long afterNanos) {
        Arrival request = requireNonNull(traffic.next());
        traffic.finished(request, request.timeNanos() + afterNanos);
        return request;
    }

    /** To three digits, so that the rate that is printed is the one that was tried. */
    static double round(double rate) {
        return Numbers.round(rate, 3);
    }

    /** As it was given. */
    public double rate() {
        return workload.rate();
    }

    /** What its rate counts. */
    public String unit() {
        if (workload.writeRate() == 0) {
            return "reads";
        }
        return workload.readRate() == 0 ? "writes" : "requests";
    }

    Workload at(double rate) {
        return workload.scaled(rate / rate());
    }

    /** Where a search starts: what the disk does at random places, with no queue to choose from. */
    double firstRate() {
        return round(Math.min(HIGHEST_RATE, 1e9 / (double) workload.mechanics().averageNanos()));
    }

    /** Above even small sequential requests. */
    double highestRate() {
        return Math.min(HIGHEST_RATE, 4096 * firstRate());
    }

    /** A trace's bursts may need it very slow. Beside closed loops, a slow job only makes too few requests to judge. */
    double lowestRate() {
        if (!workload.isOpenLoop()) {
            return Math.min(rate(), firstRate()) / 16;
        }
        double toEndInTime = 2e9 * (double) workload.requests() / Durations.LONGEST_NANOS;
        return Math.max(toEndInTime, Math.min(rate(), firstRate()) / 1024);
    }
}
