package io.duedisk.tools.simulate;

import io.duedisk.tools.score.Measure;
import io.duedisk.workload.Workload;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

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

    /** For each workload, its results with the fewest misses first. */
    public Map<Workload, List<Result>> ranked() {
        Map<Workload, List<Result>> ranked = results.stream()
                .collect(Collectors.groupingBy(Result::workload, LinkedHashMap::new, Collectors.toList()));
        ranked.values().forEach(compared -> compared.sort(FEWEST_MISSES));
        return ranked;
    }

    /** Among the results of its workload, from 1. */
    public int rankOf(Result result) {
        return 1
                + results.stream()
                        .filter(other -> other.workload().equals(result.workload()))
                        .sorted(FEWEST_MISSES)
                        .toList()
                        .indexOf(result);
    }
}
