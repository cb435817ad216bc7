package io.duedisk.tools.score;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.workload.Op;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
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
        boolean measured = scores.total(run -> run.all().total()) > 0;
        for (Measure measure : EnumSet.range(Measure.MISSED_READS, Measure.TARDINESS)) {
            json.put(measure.field(), measured ? round(scores.mean(measure)) : null);
        }
        return json.put("max_tardy_ms", round(scores.maxTardyMs()));
    }

    /** What the paper does not measure: latencies, each class's results, flushes, and the lateness of every request. */
    public static ObjectNode putDetails(ObjectNode json, Scores scores) {
        TRANSFERS.forEach(op -> scores.latencies().of(op).putInto(json, op.label() + "_latency_ms"));
        ArrayNode classes = json.putArray("classes");
        scores.classNames().forEach(name -> putClass(classes.addObject(), scores, name));
        return json.put("with_deadline", scores.withDeadline())
                .put("flushes", scores.total(run -> run.of(Op.FLUSH).total()))
                .put("missed_flushes", scores.total(run -> run.of(Op.FLUSH).missed()))
                .put(Measure.LATENESS.field(), round(scores.mean(Measure.LATENESS)))
                .put("max_late_ms", round(scores.maxLateMs()));
    }

    private static void putClass(ObjectNode json, Scores scores, String name) {

        json.put("name", name)
                .put("reads", scores.total(run -> run.of(name).of(Op.READ).total()))
                .put("writes", scores.total(run -> run.of(name).of(Op.WRITE).total()))
                .put("flushes", scores.total(run -> run.of(name).of(Op.FLUSH).total()))
                .put("missed_pct", round(scores.missedPercent(name, ClassScore::all)))
                .put("iops", round(scores.iops(name)))
                .put("mb_per_s", round(scores.megabytesPerSecond(name)));
        for (Op op : TRANSFERS) {
            json.put("missed_" + op.label() + "_pct", round(scores.missedPercent(name, score -> score.of(op))))
                    .put(op.label() + "_iops", round(scores.mean(name, score -> score.iops(score.of(op)))))
                    .put(
                            op.label() + "_mb_per_s",
                            round(scores.mean(name, score -> score.megabytesPerSecond(score.of(op)))));
        }
        for (Op op : Op.values()) {
            scores.latencies().of(name, op).putInto(json, op.label() + "_latency_ms");
        }
        json.put("missed_flush_pct", round(scores.missedPercent(name, score -> score.of(Op.FLUSH))))
                .put("with_deadline", scores.total(run -> run.of(name).all().withDeadline()));
    }

    /** To a millionth: more digits would be noise. */
    public static double round(double figure) {
        return Math.rint(figure * 1e6) / 1e6;
    }

    public static @Nullable Double roundOrNull(OptionalDouble figure) {
        return figure.isPresent() ? round(figure.getAsDouble()) : null;
    }
}
