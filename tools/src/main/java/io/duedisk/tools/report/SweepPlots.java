package io.duedisk.tools.report;

import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.simulate.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The plots of {@code simulate}: along whatever the sweep varied most, or else of what tells its policies apart. */
final class SweepPlots {
    private record Dimension(String axis, String symbol, ToDoubleFunction<Result> value) {
        long distinctIn(List<Result> results) {
            return results.stream().mapToDouble(value).distinct().count();
        }
    }

    private static final List<Dimension> DIMENSIONS = List.of(
            new Dimension(
                    "Read rate (requests/s)", "reads/s", run -> run.workload().readRate()),
            new Dimension(
                    "Write rate (requests/s)", "writes/s", run -> run.workload().writeRate()),
            new Dimension("Buffer size k (frames)", "k", run -> run.settings().bufferSize()),
            new Dimension(
                    "Space threshold F (frames)", "F", run -> run.settings().spaceThreshold()));

    /** The results that differ only across the plot, in that order. */
    private record Series(String name, LineStyle style, List<Result> results) {}

    private final List<Result> results;
    private final Dimension across;
    private final List<Series> series = new ArrayList<>();

    SweepPlots(List<Result> results) {
        this.results = results;
        across = Collections.max(DIMENSIONS, comparingLong(dimension -> dimension.distinctIn(results)));
        Map<String, List<Result>> byName =
                results.stream().collect(groupingBy(this::nameOf, LinkedHashMap::new, toList()));
        Iterator<LineStyle> styles = LineStyle.forLines(
                byName.values(), same -> same.get(0).settings().policy());
        byName.forEach((name, same) -> {
            same.sort(comparingDouble(across.value));
            series.add(new Series(name, styles.next(), same));
        });
    }

    List<Plot> all() {
        if (results.stream().allMatch(result -> result.withDeadline() == 0)) {
            return List.of();
        } else if (across.distinctIn(results) == 1) {
            return atOnePoint();
        }
        boolean writes = results.stream().anyMatch(result -> result.workload().hasWrites());
        return Stream.of(Measure.MISSED_READS, Measure.MISSED_WRITES, Measure.MISSED, Measure.LATENESS, Measure.SEEK)
                .filter(measure -> writes || (measure != Measure.MISSED && measure != Measure.MISSED_WRITES))
                .map(measure -> plot(measure.axis(), across.axis, across.value, measure))
                .toList();
    }

    private List<Plot> atOnePoint() {
        List<Plot> plots = new ArrayList<>();
        if (!results.get(0).workload().isOpenLoop()) {
            plots.add(missesAgainst("bandwidth", "Bandwidth of all classes (MB/s)", Result::megabytesPerSecond));
        }
        plots.add(missesAgainst("lateness", Measure.LATENESS.axis(), result -> result.mean(Measure.LATENESS)));
        List<Plot.Line> areas = series.stream()
                .map(each -> Plot.Line.byArea(each.name, each.style, each.results.get(0)))
                .toList();
        plots.add(Plot.byArea("Where the misses are", areas));
        return plots;
    }

    private Plot missesAgainst(String what, String axis, ToDoubleFunction<Result> x) {
        return plot("Misses against " + what, axis, x, Measure.MISSED);
    }

    private Plot plot(String title, String axis, ToDoubleFunction<Result> x, Measure y) {
        List<Plot.Line> lines = series.stream()
                .map(each -> Plot.Line.of(each.name, each.style, each.results, x, result -> result.mean(y)))
                .toList();
        return new Plot(title, axis, y.axis(), lines);
    }

    private String nameOf(Result result) {
        StringJoiner name = new StringJoiner(", ");
        name.add(new ComparedResults(results).nameOf(result, ComparedResults.BUFFER_KEYS));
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
