package io.duedisk.tools.simulate;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.cli.DiskOptions;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.workload.Measure;
import io.duedisk.tools.workload.ScoreJson;
import io.duedisk.tools.workload.Workload;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A sweep's results in the order in which they were asked for, with the yardsticks of those workloads that have one. */
public record Findings(List<Result> results, Map<Workload, Bound> bounds) {
    private static final Comparator<Result> FEWEST_MISSES = Comparator.<Result>comparingDouble(
                    result -> result.mean(Measure.MISSED))
            .thenComparingDouble(result -> result.mean(Measure.TARDINESS));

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
        return (seeds == 1 ? "One run of " : "Means of " + seeds + " runs, with 95% confidence intervals, each of ")
                + first.workload().requests() + " requests; "
                + DiskOptions.describe(first.workload().disk()) + ".";
    }

    /** A heading row, and then one workload's results by rank. */
    public List<List<String>> table(Workload workload, List<Result> rivals) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "policy", "buffer", "missed %", "reads %", "writes %", "mean tardy ms", "max tardy ms", "mean seek"));
        for (Result result : rivals) {
            rows.add(List.of(
                    result.settings().policy().label(),
                    bufferOf(result.settings()),
                    result.estimate(Measure.MISSED).format(2),
                    result.estimate(Measure.MISSED_READS).format(2),
                    workload.hasWrites()
                            ? result.estimate(Measure.MISSED_WRITES).format(2)
                            : "-",
                    result.estimate(Measure.TARDINESS).format(1),
                    Numbers.format(ScoreJson.maxTardyMs(result.runs()), 0),
                    Numbers.format(result.mean(Measure.SEEK), 1)));
        }
        Bound bound = bounds.get(workload);
        if (bound != null) {
            String missed = bound.missedPercent().format(2);
            rows.add(List.of(bound.label(), "-", missed, missed, "-", "-", "-", "-"));
        }
        return rows;
    }

    private static String bufferOf(Settings settings) {
        String policy = settings.bufferPolicyLabel();
        return policy + " k=" + settings.bufferSize()
                + (policy.equals("space") ? " F=" + settings.spaceThreshold() : "");
    }

    public void printTables(PrintWriter out) {
        out.println(method());
        ranked().forEach((workload, rivals) -> {
            out.println();
            out.println(workload.label());
            Table table = new Table(2);
            table(workload, rivals).forEach(table::row);
            table.print(out);
        });
    }

    public ArrayNode toJson() {
        Map<Workload, List<Result>> ranked = ranked();
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        for (Result result : results) {
            ObjectNode json = ResultJson.of(result)
                    .put("rank", requireNonNull(ranked.get(result.workload())).indexOf(result) + 1);
            Bound bound = bounds.get(result.workload());
            if (bound != null) {
                json.put(
                                "bound_missed_pct",
                                ScoreJson.round(bound.missedPercent().mean()))
                        .put("bound_exact", bound.exact());
            }
            array.add(json);
        }
        return array;
    }
}
