package io.duedisk.tools.simulate;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.score.Measure;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** A sweep's results in the order in which they were asked for, with the yardsticks of those workloads that have one. */
public record SweepResults(List<Result> results, Map<Workload, Bound> bounds) {
    private static final List<String> BUFFER_KEYS = List.of("buffer-policy", "buffer-size", "space-threshold");

    private static final Comparator<Result> FEWEST_MISSES = Comparator.<Result>comparingDouble(
                    result -> result.mean(Measure.MISSED))
            .thenComparingDouble(result -> result.mean(Measure.TARDINESS))
            .thenComparingDouble(SweepResults::closedLoopSlowness);

    /** Between policies that miss alike, the one that moves more is ahead. An open loop moves the same under all. */
    private static double closedLoopSlowness(Result result) {
        return result.workload().isOpenLoop() ? 0 : -result.megabytesPerSecond();
    }

    /** For each workload, its results with the fewest misses first. */
    public Map<Workload, List<Result>> ranked() {
        Map<Workload, List<Result>> ranked = new LinkedHashMap<>();
        results.forEach(result -> ranked.computeIfAbsent(result.workload(), workload -> new ArrayList<>())
                .add(result));
        ranked.values().forEach(rivals -> rivals.sort(FEWEST_MISSES));
        return ranked;
    }

    public String method() {
        Result first = results.get(0);
        int seeds = first.runs().size();
        LongSummaryStatistics requests = results.stream()
                .flatMap(result -> result.runs().stream())
                .mapToLong(run -> run.reads().total() + run.writes().total())
                .summaryStatistics();
        return (seeds == 1 ? "One run of " : "Means of " + seeds + " runs, with 95% confidence intervals, each of ")
                + (requests.getMin() == requests.getMax() ? "" : "about ") + Math.round(requests.getAverage())
                + " requests; "
                + first.workload().mechanics().description() + ".";
    }

    /** The policy, with whatever else than the buffer tells it from the others of its name. */
    public String nameOf(Result result) {
        List<Settings> rivals =
                results.stream().map(Result::settings).distinct().toList();
        return SettingsLists.nameAmong(result.settings(), rivals, key -> !BUFFER_KEYS.contains(key));
    }
}
