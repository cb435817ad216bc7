package io.duedisk.tools.report;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.SweepResults;
import io.duedisk.tools.simulate.SweepTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The page of {@code simulate --report}: plots along whatever the sweep varied most, then the ranked tables. */
public final class SweepReport {
    private record Dimension(String axis, String symbol, ToDoubleFunction<Result> value) {
        long distinctIn(List<Result> results) {
            return results.stream().mapToDouble(value).distinct().count();
        }
    }

    private static final List<Dimension> DIMENSIONS = List.of(
            new Dimension(
                    "Read rate (requests/s)",
                    "reads/s",
                    result -> result.workload().readRate()),
            new Dimension(
                    "Write rate (requests/s)",
                    "writes/s",
                    result -> result.workload().writeRate()),
            new Dimension(
                    "Buffer size k (frames)", "k", result -> result.settings().bufferSize()),
            new Dimension(
                    "Space threshold F (frames)",
                    "F",
                    result -> result.settings().spaceThreshold()));

    private final SweepResults sweep;
    private final List<Result> results;
    private final Dimension across;

    private SweepReport(SweepResults sweep) {
        this.sweep = sweep;
        results = sweep.results();
        across = Collections.max(DIMENSIONS, Comparator.comparingLong(dimension -> dimension.distinctIn(results)));
    }

    public static void write(SweepResults sweep, Path file) throws IOException {
        HtmlPage page = new HtmlPage("duedisk simulation", sweep.method());
        for (Plot plot : new SweepReport(sweep).plots()) {
            page.chart(plot, Charts.png(plot));
        }
        SweepTables tables = new SweepTables(sweep);
        sweep.ranked().forEach((workload, rivals) -> {
            page.heading(workload.label());
            page.figures(tables.table(workload, rivals), 2);
            List<List<String>> byClass = tables.classTable(workload, rivals);
            if (!byClass.isEmpty()) {
                page.heading(workload.label() + ", by class");
                page.figures(byClass, 4);
            }
        });
        page.write(file);
    }

    private List<Plot> plots() {
        if (across.distinctIn(results) == 1) {
            List<Plot> plots = new ArrayList<>();
            if (!results.get(0).workload().isOpenLoop()) {
                plots.add(missesAgainst("bandwidth", "Bandwidth of all classes (MB/s)", Result::megabytesPerSecond));
            }
            plots.add(missesAgainst("tardiness", Measure.TARDINESS.axis(), result -> result.mean(Measure.TARDINESS)));
            plots.add(Plot.byArea(
                    "Where the misses are",
                    lines((name, variant, same) -> Plot.Line.byArea(name, variant, same.get(0)))));
            return plots;
        }
        boolean writes = results.stream().anyMatch(result -> result.workload().hasWrites());
        return Stream.of(Measure.values())
                .filter(measure -> writes || (measure != Measure.MISSED && measure != Measure.MISSED_WRITES))
                .map(measure -> new Plot(
                        measure.axis(),
                        across.axis,
                        measure.axis(),
                        lines((name, variant, same) -> Plot.Line.of(name, variant, same, across.value, measure))))
                .toList();
    }

    private Plot missesAgainst(String what, String axis, ToDoubleFunction<Result> figure) {
        return new Plot(
                "Misses against " + what,
                axis,
                Measure.MISSED.axis(),
                lines((name, variant, same) -> Plot.Line.of(name, variant, same, figure, Measure.MISSED)));
    }

    private interface LineMaker {
        Plot.Line make(String name, int variant, List<Result> same);
    }

    /** A line for each set of results that differ only across the plot. */
    private List<Plot.Line> lines(LineMaker maker) {
        Map<String, List<Result>> byName = new LinkedHashMap<>();
        results.forEach(result -> byName.computeIfAbsent(nameOf(result), name -> new ArrayList<>())
                .add(result));
        Map<PolicyKind, Integer> variants = new EnumMap<>(PolicyKind.class);
        List<Plot.Line> lines = new ArrayList<>();
        byName.forEach((name, same) -> {
            same.sort(Comparator.comparingDouble(across.value));
            lines.add(maker.make(name, variants.merge(same.get(0).settings().policy(), 1, Integer::sum) - 1, same));
        });
        return lines;
    }

    private String nameOf(Result result) {
        StringJoiner name = new StringJoiner(", ").add(sweep.nameOf(result));
        if (result.settings().bufferPolicy().isPresent()) {
            name.add(result.settings().bufferPolicyLabel());
        }
        for (Dimension other : DIMENSIONS) {
            if (!other.equals(across) && other.distinctIn(results) > 1) {
                name.add(other.symbol + " " + Numbers.format(other.value.applyAsDouble(result)));
            }
        }
        return name.toString();
    }
}
