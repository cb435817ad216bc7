package io.duedisk.tools.score;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Op;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Each class's results over one or more runs, as JSON and as a table. A count is the runs' total, a percentile is of all
 * their requests together, and any other figure is the mean of each run's.
 */
public record ClassResults(List<Scorecard> runs, Latencies.Summary latencies) {
    private static final List<Op> TRANSFERS = List.of(Op.READ, Op.WRITE);

    /** The heading of {@link #rows}, whose first two columns are text. */
    public static final List<String> HEADINGS = Stream.concat(
                    Stream.of("class", "op", "requests", "missed %", "IOPS", "MB/s"), Percentiles.HEADINGS.stream())
            .toList();

    public List<String> names() {
        return runs.get(0).classNames();
    }

    public Estimate estimate(String className, ToDoubleFunction<ClassScore> figure) {
        return Estimate.of(runs.stream().map(run -> run.of(className)).mapToDouble(figure));
    }

    /** Of the class's reads and writes together. */
    public Estimate missedPercent(String className) {
        return estimate(className, score -> score.transfers().missedPercent());
    }

    public Estimate megabytesPerSecond(String className) {
        return estimate(className, score -> score.megabytesPerSecond(score.transfers()));
    }

    /** Whether any of the class's requests could have missed. */
    public boolean hasDeadlines(String className) {
        return total(className, score -> score.transfers().withDeadline()) > 0;
    }

    /** Scripts rely on these names. */
    public ObjectNode putInto(ObjectNode json) {
        TRANSFERS.forEach(op -> latencies.of(op).putInto(json, op.label() + "_latency_ms"));
        ArrayNode classes = json.putArray("classes");
        names().forEach(name -> putClass(classes.addObject(), name));
        return json;
    }

    private void putClass(ObjectNode json, String name) {
        json.put("name", name)
                .put("reads", requests(name, Op.READ))
                .put("writes", requests(name, Op.WRITE))
                .put("flushes", requests(name, Op.FLUSH))
                .put("missed_pct", ScoreJson.round(missedPercent(name).mean()))
                .put("iops", mean(name, score -> score.iops(score.transfers())))
                .put("mb_per_s", ScoreJson.round(megabytesPerSecond(name).mean()));
        for (Op op : TRANSFERS) {
            json.put("missed_" + op.label() + "_pct", missedPercent(name, op))
                    .put(op.label() + "_iops", iops(name, op))
                    .put(op.label() + "_mb_per_s", megabytesPerSecond(name, op));
        }
        for (Op op : Op.values()) {
            latencies.of(name, op).putInto(json, op.label() + "_latency_ms");
        }
    }

    /** One for each kind of request that a class made. */
    public List<List<String>> rows() {
        return names().stream()
                .flatMap(name -> Stream.of(Op.values())
                        .filter(op -> requests(name, op) > 0)
                        .map(op -> row(name, op)))
                .toList();
    }

    private List<String> row(String name, Op op) {
        boolean judged = total(name, score -> score.of(op).withDeadline()) > 0;
        Stream<String> figures = Stream.of(
                name,
                op.label(),
                Long.toString(requests(name, op)),
                judged ? Numbers.format(missedPercent(name, op), 2) : "-",
                Numbers.format(iops(name, op), 1),
                op == Op.FLUSH ? "-" : Numbers.format(megabytesPerSecond(name, op), 2));
        return Stream.concat(figures, latencies.of(name, op).cells().stream()).toList();
    }

    private long requests(String name, Op op) {
        return total(name, score -> score.of(op).total());
    }

    private double missedPercent(String name, Op op) {
        return mean(name, score -> score.of(op).missedPercent());
    }

    private double iops(String name, Op op) {
        return mean(name, score -> score.iops(score.of(op)));
    }

    private double megabytesPerSecond(String name, Op op) {
        return mean(name, score -> score.megabytesPerSecond(score.of(op)));
    }

    private double mean(String name, ToDoubleFunction<ClassScore> figure) {
        return ScoreJson.round(estimate(name, figure).mean());
    }

    private long total(String name, ToLongFunction<ClassScore> count) {
        return runs.stream().map(run -> run.of(name)).mapToLong(count).sum();
    }
}
