package io.duedisk.tools.capacity;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.score.ClassResults;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.ScoreJson;
import io.duedisk.tools.simulate.Result;
import io.duedisk.workload.Op;
import io.duedisk.workload.Workload;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Each policy's capacity, and what it costs at that rate. */
public final class CapacityTable {
    private record Column(String heading, Function<Capacity, String> cell) {}

    private static final String NOTHING = "-";

    private final Ranking ranking;
    private final Workload workload;

    public CapacityTable(Ranking ranking) {
        this.ranking = ranking;
        workload = ranking.load().workload();
    }

    /** A heading row, and then the policies, best first. */
    public List<List<String>> rows() {
        List<Column> columns = ranking.best().exists() ? columns() : columnsAtLowestRate();
        return Stream.concat(
                        Stream.of(columns.stream().map(Column::heading).toList()),
                        ranking.capacities().stream()
                                .map(capacity -> columns.stream()
                                        .map(column -> column.cell.apply(capacity))
                                        .toList()))
                .toList();
    }

    private List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        columns.add(new Column("policy", ranking::nameOf));
        columns.add(new Column(ranking.load().unit() + "/s", this::rate));
        columns.add(figure("+/-", capacity -> capacity.limit() == Limit.NONE ? NOTHING : margin(capacity)));
        if (ranking.baseline().exists()) {
            columns.add(figure(
                    "vs " + Ranking.BASELINE.label(),
                    capacity -> Numbers.format(ranking.ratio(capacity).orElseThrow(), 2)));
        }
        columns.add(figure("missed %", this::missed));
        if (ranking.best().result().runs().get(0).reads().withDeadline() > 0) {
            columns.add(figure("p99 ms", capacity -> Numbers.format(p99(capacity.result()), 0)));
            columns.add(figure(
                    "mean late ms", capacity -> Numbers.format(capacity.result().mean(Measure.TARDINESS), 0)));
            columns.add(figure(
                    "max late ms",
                    capacity -> Numbers.format(
                            ScoreJson.maxTardyMs(capacity.result().runs()), 0)));
        }
        if (!ranking.best().backgroundClasses().isEmpty()) {
            columns.add(
                    figure("background MB/s", capacity -> Numbers.format(capacity.backgroundMegabytesPerSecond(), 1)));
        }
        if (ranking.capacities().stream().anyMatch(capacity -> capacity.limit() == Limit.BACKLOG)) {
            columns.add(figure("limit", capacity -> capacity.limit().label()));
        }
        return columns;
    }

    private List<Column> columnsAtLowestRate() {
        return List.of(
                new Column("policy", ranking::nameOf),
                new Column(
                        "at " + ranking.load().unit() + "/s",
                        capacity -> Numbers.format(capacity.point().rate())),
                new Column("missed %", this::missed));
    }

    private static Column figure(String heading, Function<Capacity, String> cell) {
        return new Column(heading, capacity -> capacity.exists() ? cell.apply(capacity) : NOTHING);
    }

    private String rate(Capacity capacity) {
        if (!capacity.exists()) {
            return "none";
        }
        return (capacity.limit() == Limit.NONE ? ">" : "") + Numbers.format(capacity.rate(), decimals(capacity));
    }

    /** Rounded up, so that it never claims more than is known. */
    private static String margin(Capacity capacity) {
        return BigDecimal.valueOf(capacity.margin())
                .setScale(decimals(capacity), RoundingMode.UP)
                .toPlainString();
    }

    private static int decimals(Capacity capacity) {
        return Math.max(0, 2 - (int) Math.floor(Math.log10(capacity.rate())));
    }

    private String missed(Capacity capacity) {
        return ranking.target().format(capacity.point().missedPercent());
    }

    /** The worst among the classes with deadlines: a backup's latency is nobody's concern. */
    private static double p99(Result result) {
        ClassResults classes = result.classes();
        return classes.names().stream()
                .filter(classes::hasDeadlines)
                .mapToDouble(name -> result.latencies().of(name, Op.READ).p99())
                .max()
                .orElse(0);
    }

    /** What was simulated, and how to read the table. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        notes.add("Disk: " + workload.mechanics().description() + ".");
        notes.add("Load: " + workload.shape() + ".");
        if (ranking.best().exists()) {
            IntSummaryStatistics runs = ranking.capacities().stream()
                    .filter(Capacity::exists)
                    .mapToInt(capacity -> capacity.result().runs().size())
                    .summaryStatistics();
            notes.add("Each row is at its own rate, over " + runs.getMin()
                    + (runs.getMin() == runs.getMax() ? "" : " to " + runs.getMax()) + " simulated "
                    + (runs.getMax() == 1 ? "run" : "runs") + "; +/- is the rate's 95% confidence interval.");
            if (workload.classes().size() > 1) {
                notes.add("Misses and p99 are of the worst class that has deadlines.");
            }
            Conclusion conclusion = new Conclusion(ranking);
            ranking.capacities().stream()
                    .filter(capacity -> !capacity.exists())
                    .forEach(capacity -> notes.add(conclusion.atLowestRate(capacity)));
        }
        return notes;
    }
}
