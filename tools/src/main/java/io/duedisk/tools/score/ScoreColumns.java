package io.duedisk.tools.score;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.workload.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The columns from which {@code simulate}, {@code capacity}, {@code load} and {@code demo} build their tables. */
public final class ScoreColumns {
    public static final Column<Scores> MEAN_LATE = mean("mean late ms", 1, Measure.LATENESS)
            .onlyIf(scores -> lateness(scores).requests() > 0);
    public static final Column<Scores> MAX_LATE = figure("max late ms", 0, Lateness::maxMs)
            .onlyIf(late -> late.requests() > 0)
            .of(ScoreColumns::lateness);

    private static final Column<Selection> MISSED =
            Column.figure("missed %", each -> each.missedPercent().format(2));

    /** For a table that compares policies under one load. A live run knows no seeks, so it has no such column. */
    public static final List<Column<Scores>> SUMMARY = List.of(
            MISSED.onlyIf(Selection::hasDeadlines).of(Scores::all),
            missed(Op.READ, Measure.MISSED_READS),
            missed(Op.WRITE, Measure.MISSED_WRITES),
            MEAN_LATE,
            MAX_LATE,
            mean("mean seek", 1, Measure.SEEK).onlyIf(ScoreColumns::knowsSeeks),
            latency(Op.READ, "p50", Percentiles::p50),
            latency(Op.READ, "p99", Percentiles::p99),
            latency(Op.WRITE, "p99", Percentiles::p99));

    private static final List<Column<Selection>> RATES = List.of(
            figure("requests", 0, each -> each.count().total()),
            figure("missed %", 2, (Selection each) -> each.missedPercent().mean())
                    .onlyIf(Selection::hasDeadlines),
            figure("IOPS", 1, Selection::iops),
            figure("MB/s", 2, Selection::megabytesPerSecond)
                    .onlyIf(each -> !each.ops().contains(Op.FLUSH)));

    private static final List<Column<Percentiles>> LATENCIES = List.of(
            figure("p50 ms", 2, Percentiles::p50),
            figure("p90 ms", 2, Percentiles::p90),
            figure("p99 ms", 2, Percentiles::p99),
            figure("p99.9 ms", 2, Percentiles::p999),
            figure("max ms", 2, Percentiles::max));

    /** One kind of request of one class. */
    private record ClassRow<T extends Scores>(T scores, String name, Op op) {
        Selection requests() {
            return scores.of(name).of(op);
        }

        Percentiles latency() {
            return scores.latencies().of(name, op);
        }
    }

    private ScoreColumns() {}

    /** A row for each kind of request that each class made. The columns of {@code names} tell the results apart. */
    public static <T extends Scores> Table byClass(List<T> results, List<Column<T>> names) {
        List<ClassRow<T>> rows = results.stream()
                .flatMap(scores -> scores.classNames().stream()
                        .flatMap(name -> Stream.of(Op.values()).map(op -> new ClassRow<>(scores, name, op))))
                .filter(row -> row.requests().count().total() > 0)
                .toList();
        List<Column<ClassRow<T>>> columns = new ArrayList<>();
        names.forEach(column -> columns.add(column.of(ClassRow::scores)));
        columns.add(Column.text("class", ClassRow::name));
        columns.add(Column.text("op", row -> row.op.label()));
        RATES.forEach(column -> columns.add(column.of(ClassRow::requests)));
        LATENCIES.forEach(column -> columns.add(column.of(ClassRow::latency)));
        return Table.of(rows, columns);
    }

    public static <T> Column<T> figure(String heading, int decimals, ToDoubleFunction<T> figure) {
        return Column.figure(heading, row -> Numbers.format(figure.applyAsDouble(row), decimals));
    }

    /** If these are none or all of the requests with a deadline, a column of their own would say nothing new. */
    private static Column<Scores> missed(Op op, Measure measure) {
        return mean(op.label() + "s %", 2, measure).onlyIf(scores -> {
            long judged = scores.of(op).count().withDeadline();
            return judged > 0 && judged < scores.withDeadline();
        });
    }

    private static Column<Scores> mean(String heading, int decimals, Measure measure) {
        return figure(heading, decimals, scores -> scores.mean(measure));
    }

    private static Column<Scores> latency(Op op, String name, ToDoubleFunction<Percentiles> percentile) {
        return figure(op.label() + " " + name + " ms", 1, percentile)
                .of((Scores scores) -> scores.latencies().of(op))
                .onlyIf(scores -> scores.of(op).count().served() > 0);
    }

    private static Lateness lateness(Scores scores) {
        return scores.all().count().lateness();
    }

    private static boolean knowsSeeks(Scores scores) {
        return scores.runs().stream().anyMatch(run -> run.seekTracks().getCount() > 0);
    }
}
