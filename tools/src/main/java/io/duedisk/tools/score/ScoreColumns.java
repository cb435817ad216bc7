package io.duedisk.tools.score;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.workload.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The columns from which {@code simulate}, {@code capacity}, {@code load} and {@code demo} build their tables. */
public final class ScoreColumns {
    public static final Column<Scores> MEAN_LATE =
            mean("mean late ms", 1, Measure.LATENESS).onlyIf(ScoreColumns::anyWasLate);
    public static final Column<Scores> MAX_LATE =
            figure("max late ms", 0, Scores::maxLateMs).onlyIf(ScoreColumns::anyWasLate);

    /** For a table that compares policies under one load. A live run knows no seeks, so it has no such column. */
    public static final List<Column<Scores>> SUMMARY = List.of(
            Column.<Scores>figure(
                            "missed %",
                            scores -> scores.estimate(Measure.MISSED).format(2))
                    .onlyIf(scores -> scores.withDeadline() > 0),
            missed(Op.READ, Measure.MISSED_READS),
            missed(Op.WRITE, Measure.MISSED_WRITES),
            MEAN_LATE,
            MAX_LATE,
            mean("mean seek", 1, Measure.SEEK)
                    .onlyIf(scores -> scores.total(run -> run.seekTracks().getCount()) > 0),
            latency(Op.READ, "p50", Percentiles::p50),
            latency(Op.READ, "p99", Percentiles::p99),
            latency(Op.WRITE, "p99", Percentiles::p99));

    /** One kind of request of one class. */
    private record ClassRow<T extends Scores>(T scores, String name, Op op) {
        long total(ToLongFunction<Count> count) {
            return scores.total(run -> count.applyAsLong(run.of(name).of(op)));
        }

        double mean(ToDoubleBiFunction<ClassScore, Count> figure) {
            return scores.mean(name, score -> figure.applyAsDouble(score, score.of(op)));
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
                .filter(row -> row.total(Count::total) > 0)
                .toList();
        List<Column<ClassRow<T>>> columns = new ArrayList<>();
        names.forEach(column -> columns.add(column.of(ClassRow::scores)));
        columns.add(Column.text("class", ClassRow::name));
        columns.add(Column.text("op", row -> row.op.label()));
        columns.add(figure("requests", 0, row -> row.total(Count::total)));
        columns.add(Column.figure(
                "missed %",
                row -> row.total(Count::withDeadline) == 0
                        ? Table.NOTHING
                        : Numbers.format(row.scores.missedPercent(row.name, score -> score.of(row.op)), 2)));
        columns.add(figure("IOPS", 1, row -> row.mean(ClassScore::iops)));
        columns.add(Column.figure(
                "MB/s",
                row -> row.op == Op.FLUSH
                        ? Table.NOTHING
                        : Numbers.format(row.mean(ClassScore::megabytesPerSecond), 2)));
        columns.add(figure("p50 ms", 2, row -> row.latency().p50()));
        columns.add(figure("p90 ms", 2, row -> row.latency().p90()));
        columns.add(figure("p99 ms", 2, row -> row.latency().p99()));
        columns.add(figure("p99.9 ms", 2, row -> row.latency().p999()));
        columns.add(figure("max ms", 2, row -> row.latency().max()));
        return Table.of(rows, columns);
    }

    public static <T> Column<T> figure(String heading, int decimals, ToDoubleFunction<T> figure) {
        return Column.figure(heading, row -> Numbers.format(figure.applyAsDouble(row), decimals));
    }

    /** If these are none or all of the requests with a deadline, a column of their own would say nothing new. */
    private static Column<Scores> missed(Op op, Measure measure) {
        return mean(op.label() + "s %", 2, measure).onlyIf(scores -> {
            long judged = scores.total(run -> run.of(op).withDeadline());
            return judged > 0 && judged < scores.withDeadline();
        });
    }

    private static Column<Scores> mean(String heading, int decimals, Measure measure) {
        return figure(heading, decimals, scores -> scores.mean(measure));
    }

    private static Column<Scores> latency(Op op, String name, ToDoubleFunction<Percentiles> percentile) {
        Column<Scores> column = figure(
                op.label() + " " + name + " ms",
                1,
                scores -> percentile.applyAsDouble(scores.latencies().of(op)));
        return column.onlyIf(scores -> scores.total(run -> run.of(op).served()) > 0);
    }

    private static boolean anyWasLate(Scores scores) {
        return scores.total(run -> run.latenessMs().getCount()) > 0;
    }
}
