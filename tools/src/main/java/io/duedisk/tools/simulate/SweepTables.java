package io.duedisk.tools.simulate;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.score.ClassResults;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.ScoreJson;
import io.duedisk.workload.Op;
import io.duedisk.workload.Workload;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A sweep's results as ranked tables, for a terminal or a page. */
public record SweepTables(SweepResults sweep) {
    /** A heading row, and then one workload's results by rank. */
    public List<List<String>> table(Workload workload, List<Result> rivals) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "policy",
                "buffer",
                "missed %",
                "reads %",
                "writes %",
                "mean tardy ms",
                "max tardy ms",
                "mean seek",
                "read p50 ms",
                "read p99 ms"));
        for (Result result : rivals) {
            rows.add(List.of(
                    sweep.nameOf(result),
                    bufferOf(result.settings()),
                    result.estimate(Measure.MISSED).format(2),
                    result.estimate(Measure.MISSED_READS).format(2),
                    workload.hasWrites()
                            ? result.estimate(Measure.MISSED_WRITES).format(2)
                            : "-",
                    result.estimate(Measure.TARDINESS).format(1),
                    Numbers.format(ScoreJson.maxTardyMs(result.runs()), 0),
                    Numbers.format(result.mean(Measure.SEEK), 1),
                    Numbers.format(result.latencies().of(Op.READ).p50(), 1),
                    Numbers.format(result.latencies().of(Op.READ).p99(), 1)));
        }
        Bound bound = sweep.bounds().get(workload);
        if (bound != null) {
            String missed = bound.missedPercent().format(2);
            rows.add(List.of(bound.label(), "-", missed, missed, "-", "-", "-", "-", "-", "-"));
        }
        return rows;
    }

    /** A heading row, and then each class's results under each of the rivals; or nothing, if no class was named. */
    public List<List<String>> classTable(Workload workload, List<Result> rivals) {
        List<List<String>> rows = new ArrayList<>();
        if (workload.hasClasses()) {
            rows.add(join("policy", "buffer", ClassResults.HEADINGS));
            for (Result result : rivals) {
                Settings settings = result.settings();
                result.classes().rows().forEach(row -> rows.add(join(sweep.nameOf(result), bufferOf(settings), row)));
            }
        }
        return rows;
    }

    private static List<String> join(String policy, String buffer, List<String> rest) {
        return Stream.concat(Stream.of(policy, buffer), rest.stream()).toList();
    }

    private static String bufferOf(Settings settings) {
        String policy = settings.bufferPolicyLabel();
        return policy + " k=" + settings.bufferSize()
                + (policy.equals("space") ? " F=" + settings.spaceThreshold() : "");
    }

    public void print(PrintWriter out) {
        out.println(sweep.method());
        sweep.ranked().forEach((workload, rivals) -> {
            out.println();
            out.println(workload.label());
            new Table(2).rows(table(workload, rivals)).print(out);
            List<List<String>> byClass = classTable(workload, rivals);
            if (!byClass.isEmpty()) {
                out.println();
                new Table(4).rows(byClass).print(out);
            }
        });
    }
}
