package io.duedisk.tools.report;

import static io.duedisk.tools.report.LoadWords.threeDigits;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.score.Percentiles;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.workload.Workload;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;

/** Each policy's capacity, and what it costs at that load. */
record CapacityTable(Ranking ranking) {
    /** Best first. */
    Table table() {
        String heading = new LoadWords(ranking.load()).heading();
        List<Column<Capacity>> columns = new ArrayList<>();
        ComparedResults.of(ranking).columns().forEach(column -> columns.add(column.of(Capacity::result)));
        Column<Capacity> missed = Column.figure(
                "missed %", capacity -> ranking.target().format(capacity.point().missedPercent()));
        if (ranking.capacities().get(0).exists()) {
            columns.add(Column.figure(heading, this::amount));
            figures(missed).forEach(column -> columns.add(column.onlyIf(Capacity::exists)));
        } else {
            Predicate<Capacity> judged = capacity -> capacity.limit() != Limit.TOO_FEW;
            columns.add(Column.<Capacity>figure(
                            "at " + heading,
                            capacity -> Numbers.format(capacity.point().amount()))
                    .onlyIf(judged));
            columns.add(Column.figure(heading, this::amount).onlyIf(judged.negate()));
            columns.add(missed.onlyIf(judged));
            columns.add(background().onlyIf(judged));
        }
        return Table.of(ranking.capacities(), columns);
    }

    private List<Column<Capacity>> figures(Column<Capacity> missed) {
        List<Column<Capacity>> columns = new ArrayList<>();
        columns.add(Column.figure("95% interval", this::interval).onlyIf(capacity -> capacity.limit() != Limit.NONE));
        if (ranking.load().isCounted()) {
            columns.add(Column.figure("IOPS", capacity -> threeDigits(capacity.rate())));
        }
        if (ranking.baseline().exists() && ranking.baseline().limit() != Limit.NONE) {
            columns.add(ScoreColumns.figure(
                    "vs mq-deadline", 2, capacity -> ranking.ratio(capacity).orElseThrow()));
        }
        columns.add(missed);
        columns.add(
                ScoreColumns.figure("p99 ms", 0, capacity -> capacity.result().worst(Percentiles::p99)));
        columns.add(ScoreColumns.MEAN_LATE.of(Capacity::result));
        columns.add(ScoreColumns.MAX_LATE.of(Capacity::result));
        columns.add(background());
        if (ranking.capacities().stream()
                .map(Capacity::limit)
                .anyMatch(EnumSet.of(Limit.BACKLOG, Limit.FLOOR)::contains)) {
            columns.add(Column.figure("limit", capacity -> capacity.limit().label()));
        }
        return columns;
    }

    private static Column<Capacity> background() {
        return ScoreColumns.figure("background MB/s", 1, Capacity::backgroundMegabytesPerSecond)
                .onlyIf(capacity -> !capacity.backgroundClasses().isEmpty());
    }

    private String amount(Capacity capacity) {
        if (!capacity.exists()) {
            return capacity.limit() == Limit.TOO_FEW ? "unknown" : "none";
        }
        return (capacity.limit() == Limit.NONE ? ">" : "") + Numbers.format(capacity.amount(), decimals(capacity));
    }

    /** A rate's is rounded outwards, so that it never claims more than is known. Part of a job is no job. */
    private String interval(Capacity capacity) {
        RoundingMode upper = ranking.load().isCounted() ? RoundingMode.DOWN : RoundingMode.UP;
        return BigDecimal.valueOf(capacity.interval().low())
                        .setScale(decimals(capacity), RoundingMode.DOWN)
                        .toPlainString()
                + " to "
                + BigDecimal.valueOf(capacity.interval().high())
                        .setScale(decimals(capacity), upper)
                        .toPlainString();
    }

    private int decimals(Capacity capacity) {
        return ranking.load().isCounted() ? 0 : Math.max(0, 2 - (int) Math.floor(Math.log10(capacity.amount())));
    }

    /** Why some rows have no capacity where others do. The conclusion explains the best row. */
    List<String> shortfalls() {
        return ranking.capacities().stream()
                .filter(capacity ->
                        ranking.capacities().get(0).exists() && !capacity.exists() && !capacity.equals(ranking.best()))
                .map(capacity -> new Shortfall(ranking, capacity).describe())
                .toList();
    }

    /** What was simulated, and how to read the table. */
    List<String> notes() {
        Workload workload = ranking.load().workload();
        Capacity first = ranking.capacities().get(0);
        List<String> notes = new ArrayList<>();
        notes.add("Disk: " + workload.mechanics().description() + ".");
        notes.add("Load: " + workload.shape() + ".");
        if (first.exists()) {
            IntSummaryStatistics runs = ranking.capacities().stream()
                    .filter(Capacity::exists)
                    .mapToInt(capacity -> capacity.result().runs().size())
                    .summaryStatistics();
            notes.add("Each row is at its own capacity, over " + runs.getMin()
                    + (runs.getMin() == runs.getMax() ? "" : " to " + runs.getMax()) + " simulated "
                    + (runs.getMax() == 1 ? "run." : "runs."));
            if (ranking.load().source() == Source.JOB_FILE && ranking.load().isCutShortAt(first.amount())) {
                notes.add("The jobs were ended early, after about "
                        + first.result().all().count().total()
                                / first.result().runs().size() + " requests a run; --duration sets another length.");
            }
        }
        notes.add("Misses are a share of the requests that have a deadline"
                + (workload.classes().size() > 1 ? "; they and the p99 are of the worst class." : "."));
        notes.addAll(ComparedResults.of(ranking).legend());
        return notes;
    }
}
