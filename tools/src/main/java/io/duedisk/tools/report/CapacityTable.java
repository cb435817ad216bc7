package io.duedisk.tools.report;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.simulate.Result;
import io.duedisk.workload.Op;
import io.duedisk.workload.Workload;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;

/** Each policy's capacity, and what it costs at that rate. */
record CapacityTable(Ranking ranking) {
    /** Best first. */
    Table table() {
        String unit = ranking.load().unit() + "/s";
        Column<Capacity> policy = Column.text("policy", ranking::nameOf);
        Column<Capacity> missed = Column.figure(
                "missed %", capacity -> ranking.target().format(capacity.point().missedPercent()));
        if (!ranking.best().exists()) {
            Column<Capacity> lowest = Column.figure(
                    "at " + unit, capacity -> Numbers.format(capacity.point().rate()));
            return Table.of(ranking.capacities(), List.of(policy, lowest, missed));
        }
        List<Column<Capacity>> columns = new ArrayList<>(List.of(policy, Column.figure(unit, CapacityTable::rate)));
        figures(missed).forEach(column -> columns.add(column.onlyIf(Capacity::exists)));
        return Table.of(ranking.capacities(), columns);
    }

    private List<Column<Capacity>> figures(Column<Capacity> missed) {
        List<Column<Capacity>> columns = new ArrayList<>();
        columns.add(Column.figure("+/-", CapacityTable::margin).onlyIf(capacity -> capacity.limit() != Limit.NONE));
        if (ranking.baseline().exists()) {
            columns.add(ScoreColumns.figure(
                    "vs " + Ranking.BASELINE.label(),
                    2,
                    capacity -> ranking.ratio(capacity).orElseThrow()));
        }
        columns.add(missed);
        if (ranking.best().result().total(run -> run.reads().withDeadline()) > 0) {
            columns.add(ScoreColumns.figure("p99 ms", 0, capacity -> p99(capacity.result())));
            columns.add(ScoreColumns.MEAN_LATE.of(Capacity::result));
            columns.add(ScoreColumns.MAX_LATE.of(Capacity::result));
        }
        if (!ranking.best().backgroundClasses().isEmpty()) {
            columns.add(ScoreColumns.figure("background MB/s", 1, Capacity::backgroundMegabytesPerSecond));
        }
        if (ranking.capacities().stream().anyMatch(capacity -> capacity.limit() == Limit.BACKLOG)) {
            columns.add(Column.figure("limit", capacity -> capacity.limit().label()));
        }
        return columns;
    }

    private static String rate(Capacity capacity) {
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

    /** The worst among the classes with deadlines: a backup's latency is nobody's concern. */
    private static double p99(Result result) {
        return result.classNames().stream()
                .filter(result::hasDeadlines)
                .mapToDouble(name -> result.latencies().of(name, Op.READ).p99())
                .max()
                .orElse(0);
    }

    /** What was simulated, and how to read the table. */
    List<String> notes() {
        Workload workload = ranking.load().workload();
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
