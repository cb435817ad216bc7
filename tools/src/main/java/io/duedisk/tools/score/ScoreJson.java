package io.duedisk.tools.score;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.workload.Op;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JSON fields that {@code load}, {@code simulate} and {@code capacity} share. Scripts rely on these names. */
public final class ScoreJson {
    private static final List<Op> TRANSFERS = List.of(Op.READ, Op.WRITE);

    private ScoreJson() {}

    public static ObjectNode putTotals(ObjectNode json, Scores scores) {
        json.put("reads", scores.total(run -> run.reads().total()))
                .put("writes", scores.total(run -> run.writes().total()))
                .put("missed_reads", scores.total(run -> run.reads().missed()))
                .put("missed_writes", scores.total(run -> run.writes().missed()))
                .put("dropped_reads", scores.total(Scorecard::droppedReads));
        for (Measure measure : EnumSet.range(Measure.MISSED_READS, Measure.TARDINESS)) {
            json.put(measure.field(), round(scores.mean(measure)));
        }
        return json.put("max_tardy_ms", round(scores.maxTardyMs()));
    }

    /** The latencies, and each class's results. */
    public static ObjectNode putDetails(ObjectNode json, Scores scores) {
        TRANSFERS.forEach(op -> scores.latencies().of(op).putInto(json, op.label() + "_latency_ms"));
        ArrayNode classes = json.putArray("classes");
        scores.classNames().forEach(name -> putClass(classes.addObject(), scores, name));
        return json;
    }

    private static void putClass(ObjectNode json, Scores scores, String name) {

        json.put("name", name)
                .put("reads", scores.total(run -> run.of(name).of(Op.READ).total()))
                .put("writes", scores.total(run -> run.of(name).of(Op.WRITE).total()))
                .put("flushes", scores.total(run -> run.of(name).of(Op.FLUSH).total()));
        putRates(json, scores, name, "", ClassScore::transfers);
        TRANSFERS.forEach(op -> putRates(json, scores, name, op.label() + "_", score -> score.of(op)));
        for (Op op : Op.values()) {
            scores.latencies().of(name, op).putInto(json, op.label() + "_latency_ms");
        }
    }

    private static void putRates(
            ObjectNode json, Scores scores, String name, String prefix, Function<ClassScore, Count> count) {
        json.put(
                        "missed_" + prefix + "pct",
                        round(scores.mean(name, score -> count.apply(score).missedPercent())))
                .put(prefix + "iops", round(scores.mean(name, score -> score.iops(count.apply(score)))))
                .put(
                        prefix + "mb_per_s",
                        round(scores.mean(name, score -> score.megabytesPerSecond(count.apply(score)))));
    }

    public static double maxTardyMs(List<Scorecard> runs) {
        return runs.stream().mapToDouble(run -> run.readLatenessMs().getMax()).reduce(0, Math::max);
    }

    /** To a millionth: more digits would be noise. */
    public static double round(double figure) {
        return Math.rint(figure * 1e6) / 1e6;
    }

    public static @Nullable Double roundOrNull(OptionalDouble figure) {
        return figure.isPresent() ? round(figure.getAsDouble()) : null;
    }
}
