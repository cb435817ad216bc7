package io.duedisk.tools.measure;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.report.LineStyle;
import io.duedisk.tools.report.Plot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** What a profile gives in each test, beside what the drive gave. */
public final class FitReport {
    private static final double MOST_ERROR = 0.25;

    /** These runs are longer than the fit's, and on another seed, so that the figures are not those whose noise it chose. */
    private static final int EFFORT = 8;

    record Row(ReadResult measured, ReadResult modelled) {
        ReadTest test() {
            return measured.test();
        }
    }

    private record Figure(String name, Predicate<ReadTest> applies, ToDoubleFunction<ReadResult> value) {
        boolean isIn(Row row) {
            return applies.test(row.test()) && !Double.isNaN(value.applyAsDouble(row.measured));
        }

        double error(Row row) {
            return value.applyAsDouble(row.modelled) / value.applyAsDouble(row.measured) - 1;
        }

        String both(Row row) {
            return format(row.measured) + " / " + format(row.modelled);
        }

        String percent(Row row) {
            long percent = Math.round(100 * error(row));
            return (percent > 0 ? "+" : "") + percent + "%";
        }

        private String format(ReadResult result) {
            double figure = value.applyAsDouble(result);
            return Numbers.format(figure, figure < 99.95 ? 1 : 0);
        }
    }

    private static final Figure IOPS = new Figure("IOPS", ReadTest::random, ReadResult::iops);
    private static final Figure P99 = new Figure("p99 ms", ReadTest::random, result -> result.millisAt(99));
    private static final List<Figure> FIGURES = List.of(
            IOPS,
            new Figure("p50 ms", ReadTest::random, result -> result.millisAt(50)),
            P99,
            new Figure("MB/s", test -> !test.random(), ReadResult::megabytesPerSecond));

    private final List<Row> rows;

    FitReport(Mechanics drive, ModelRun.Host host, List<ReadResult> measured) {
        rows = measured.parallelStream()
                .map(result -> new Row(
                        result, new ModelRun(drive, result.test(), host, 1).run(EFFORT * Misfit.readsFor(result))))
                .toList();
    }

    List<Row> rows() {
        return rows;
    }

    public Table table() {
        List<Column<Row>> columns = new ArrayList<>(List.of(
                Column.text("measured / modelled", row -> row.test().pattern()),
                Column.figure("depth", row -> Integer.toString(row.test().depth()))));
        for (Figure figure : FIGURES) {
            columns.add(Column.figure(figure.name, figure::both).onlyIf(figure::isIn));
            columns.add(Column.figure("error", figure::percent).onlyIf(figure::isIn));
        }
        return Table.of(rows, columns);
    }

    /** A profile that gives half or twice the IOPS of random reads answers nothing. */
    void refuseIfUseless() {
        for (Row row : rows) {
            if (row.test().isWide() && Math.abs(Math.log1p(IOPS.error(row))) > Math.log(2)) {
                throw new BadInputException("no hard drive fits these results: for " + row.test() + ", the measured and"
                        + " the nearest modelled IOPS are " + IOPS.both(row) + ". Is it one idle, healthy drive?");
            }
        }
    }

    List<String> misses() {
        List<String> misses = new ArrayList<>();
        for (Row row : rows) {
            String figures = FIGURES.stream()
                    .filter(figure -> figure.isIn(row) && Math.abs(figure.error(row)) > MOST_ERROR)
                    .map(figure -> figure.name + " " + figure.both(row) + " (" + figure.percent(row) + ")")
                    .collect(joining(", "));
            if (!figures.isEmpty()) {
                misses.add("the model is out by over a quarter for " + row.test() + ": " + figures);
            }
        }
        return misses;
    }

    /** Latency against IOPS as the queue deepens, for the reads that were measured at the most depths. */
    public Plot plot() {
        List<Row> series = rows.stream()
                .filter(row -> row.test().isWide())
                .collect(groupingBy(row -> row.test().pattern(), LinkedHashMap::new, toList()))
                .values()
                .stream()
                .max(Comparator.comparingInt(List::size))
                .orElseThrow();
        List<Plot.Line> lines = new ArrayList<>();
        List<Row> withTails = series.stream().filter(P99::isIn).toList();
        if (!withTails.isEmpty()) {
            lines.add(line("p99, measured", 0, withTails, Row::measured, P99.value));
            lines.add(line("p99, modelled", 1, withTails, Row::modelled, P99.value));
        }
        lines.add(line("mean, measured", 8, series, Row::measured, ReadResult::meanMillis));
        lines.add(line("mean, modelled", 2, series, Row::modelled, ReadResult::meanMillis));
        String depths = series.stream().map(row -> "" + row.test().depth()).collect(joining(", "));
        return new Plot(
                "Reads of " + series.get(0).test().pattern() + " at depths " + depths, "IOPS", "Latency (ms)", lines);
    }

    private static Plot.Line line(
            String name, int style, List<Row> rows, Function<Row, ReadResult> side, ToDoubleFunction<ReadResult> y) {
        return new Plot.Line(
                name,
                LineStyle.numbered(style),
                rows.stream().map(side).map(ReadResult::iops).toList(),
                rows.stream().map(side).map(y::applyAsDouble).toList());
    }
}
