package io.duedisk.tools.simulate;

import io.duedisk.tools.score.Measure;
import io.duedisk.workload.Workload;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A sweep's results in the order in which they were asked for, with the clairvoyant bounds of those workloads that have one. */
public record SweepResults(List<Result> results, Map<Workload, Bound> bounds) {

    private static final Comparator<Result> FEWEST_MISSES = Comparator.<Result>comparingDouble(
                    result -> result.mean(Measure.MISSED))
            .thenComparingDouble(result -> result.mean(Measure.TARDINESS))
            .thenComparingDouble(SweepResults::closedLoopSlowness);

    /** Between policies that miss alike, the one with more bandwidth is ahead. An open loop has the same under all. */
    private static double closedLoopSlowness(Result result) {
        return result.workload().isOpenLoop() ? 0 : -result.megabytesPerSecond();
    }

    public List<Workload> workloads() {
        return results.stream().map(Result::workload).distinct().toList();
    }

    /** With the fewest misses first. */
    public List<Result> rankedFor(Workload workload) {
        return results.stream()
                .filter(result -> result.workload().equals(workload))
                .sorted(FEWEST_MISSES)
                .toList();
    }

    /** Among the results of its workload, from 1. */
    public int rankOf(Result result) {
        return 1 + rankedFor(result.workload()).indexOf(result);
    }
}
