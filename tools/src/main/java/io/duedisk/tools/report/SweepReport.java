package io.duedisk.tools.report;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.score.Count;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.simulate.Bound;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.SweepResults;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The output of {@code simulate}: ranked tables, and on a page also plots along whatever the sweep varied most. */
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
    private final ComparedResults names;
    private final Dimension across;

    public SweepReport(SweepResults sweep) {
        this.sweep = sweep;
        results = sweep.results();
        names = new ComparedResults(results);
        across = Collections.max(DIMENSIONS, Comparator.comparingLong(dimension -> dimension.distinctIn(results)));
    }

    public void print(PrintWriter out) {
        Page page = new TextPage(out);
        page.paragraph(List.of(method()));
        addTables(page);
    }

    public void write(Path file) throws IOException {
        HtmlPage page = new HtmlPage("duedisk simulation");
        page.paragraph(List.of(method()));
        for (Plot plot : plots()) {
            page.chart(plot);
        }
        addTables(page);
        page.write(file);
    }

    private String method() {
        Result first = results.get(0);
        int seeds = first.runs().size();
        LongSummaryStatistics requests = results.stream()
                .flatMap(result -> result.all().withoutFlushes().counts())
                .mapToLong(Count::total)
                .summaryStatistics();
        return (seeds == 1 ? "One run of " : "Means of " + seeds + " runs, with 95% confidence intervals, each of ")
                + (requests.getMin() == requests.getMax() ? "" : "about ") + Math.round(requests.getAverage())
                + " requests; " + first.workload().mechanics().description() + ".";
    }

    private void addTables(Page page) {
        sweep.ranked().forEach((workload, ranked) -> {
            ComparedResults compared = new ComparedResults(ranked);
            List<Column<? super Result>> columns = new ArrayList<>(compared.columns());
            columns.addAll(ScoreColumns.SUMMARY);
            Table table = Table.of(ranked, columns);
            Bound bound = sweep.bounds().get(workload);
            if (bound != null) {
                table.row(Map.of(
                        "policy",
                        bound.label(),
                        "missed %",
                        bound.missedPercent().format(2)));
            }
            page.heading(workload.label());
            page.table(table);
            if (workload.hasClasses() && ranked.get(0).all().count().total() > 0) {
                page.table(ScoreColumns.byClass(ranked, compared.briefColumns()));
            }
            page.paragraph(Stream.concat(Stream.of(basis(compared)), compared.warnings().stream())
                    .toList());
        });
        page.paragraph(names.legend());
    }

    private static String basis(ComparedResults compared) {
        Result best = compared.results().get(0);
        boolean alike =
                compared.results().stream().map(Result::basis).distinct().count() == 1;
        return best.basis() + (alike ? "" : " Those counts are for " + compared.nameInSentence(best) + ".");
    }

    /** For standard error, when the results go out as data. */
    public List<String> warnings() {
        Stream<String> unjudged =
                results.stream().filter(result -> result.withDeadline() == 0).map(Result::basis);
        return Stream.concat(unjudged.distinct(), names.warnings().stream()).toList();
    }

    private List<Plot> plots() {
        if (results.stream().allMatch(result -> result.withDeadline() == 0)) {
            return List.of();
        }
        if (across.distinctIn(results) == 1) {
            List<Plot> plots = new ArrayList<>();
            if (!results.get(0).workload().isOpenLoop()) {
                plots.add(missesAgainst("bandwidth", "Bandwidth of all classes (MB/s)", Result::megabytesPerSecond));
            }
            plots.add(missesAgainst("lateness", Measure.LATENESS.axis(), result -> result.mean(Measure.LATENESS)));
            plots.add(Plot.byArea(
                    "Where the misses are", lines((name, style, same) -> Plot.Line.byArea(name, style, same.get(0)))));
            return plots;
        }
        boolean writes = results.stream().anyMatch(result -> result.workload().hasWrites());
        return Stream.of(Measure.MISSED_READS, Measure.MISSED_WRITES, Measure.MISSED, Measure.LATENESS, Measure.SEEK)
                .filter(measure -> writes || (measure != Measure.MISSED && measure != Measure.MISSED_WRITES))
                .map(measure -> new Plot(
                        measure.axis(),
                        across.axis,
                        measure.axis(),
                        lines((name, style, same) -> Plot.Line.of(name, style, same, across.value, measure))))
                .toList();
    }

    private Plot missesAgainst(String what, String axis, ToDoubleFunction<Result> figure) {
        return new Plot(
                "Misses against " + what,
                axis,
                Measure.MISSED.axis(),
                lines((name, style, same) -> Plot.Line.of(name, style, same, figure, Measure.MISSED)));
    }

    private interface LineMaker {
        Plot.Line make(String name, LineStyle style, List<Result> same);
    }

    /** A line for each set of results that differ only across the plot. */
    private List<Plot.Line> lines(LineMaker maker) {
        Map<String, List<Result>> byName = new LinkedHashMap<>();
        results.forEach(result -> byName.computeIfAbsent(nameOf(result), name -> new ArrayList<>())
                .add(result));
        Iterator<LineStyle> styles = LineStyle.forLines(byName.values().stream()
                        .map(same -> same.get(0).settings().policy())
                        .toList())
                .iterator();
        List<Plot.Line> lines = new ArrayList<>();
        byName.forEach((name, same) -> {
            same.sort(Comparator.comparingDouble(across.value));
            lines.add(maker.make(name, styles.next(), same));
        });
        return lines;
    }

    private String nameOf(Result result) {
        StringJoiner name = new StringJoiner(", ").add(names.nameOf(result, ComparedResults.BUFFER_KEYS));
        if (result.settings().bufferPolicy().isPresent()) {
            name.add(result.settings().bufferPolicyLabel());
        }
        for (Dimension other : DIMENSIONS) {
            if (!other.equals(across) && other.distinctIn(results) > 1) {
                name.add(other.symbol + " " + Numbers.format(other.value.applyAsDouble(result)));
            }
        }
        return name + " (" + result.availability().label() + ")";
    }
}
