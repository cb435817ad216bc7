package io.duedisk.tools.score;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.workload.Op;
import java.util.EnumSet;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The JSON fields that {@code load}, {@code simulate} and {@code capacity} share. Scripts rely on these names. */
public final class ScoreJson {
    private ScoreJson() {}

    public static ObjectNode putTotals(ObjectNode json, Scores scores) {
        Count reads = scores.of(Op.READ).count();
        Count writes = scores.of(Op.WRITE).count();
        json.put("reads", reads.total())
                .put("writes", writes.total())
                .put("missed_reads", reads.missed())
                .put("missed_writes", writes.missed())
                .put("dropped_reads", reads.dropped());
        boolean measured = scores.all().count().total() > 0;
        for (Measure measure : EnumSet.range(Measure.MISSED_READS, Measure.TARDINESS)) {
            json.put(measure.field(), measured ? round(scores.mean(measure)) : null);
        }
        return json.put("max_tardy_ms", round(scores.maxTardyMs()));
    }

    /** What the paper does not measure: latencies, each class's results, flushes, and the lateness of every request. */
    public static ObjectNode putDetails(ObjectNode json, Scores scores) {
        Selection.TRANSFERS.forEach(op -> scores.latencies().of(op).putInto(json, op.label() + "_latency_ms"));
        ArrayNode classes = json.putArray("classes");
        scores.classNames().forEach(name -> putClass(classes.addObject(), scores, name));
        Count flushes = scores.of(Op.FLUSH).count();
        return json.put("with_deadline", scores.withDeadline())
                .put("flushes", flushes.total())
                .put("missed_flushes", flushes.missed())
                .put(Measure.LATENESS.field(), round(scores.mean(Measure.LATENESS)))
                .put("max_late_ms", round(scores.all().count().lateness().maxMs()));
    }

    private static void putClass(ObjectNode json, Scores scores, String name) {
        Selection own = scores.of(name);
        json.put("name", name)
                .put("reads", own.of(Op.READ).count().total())
                .put("writes", own.of(Op.WRITE).count().total())
                .put("flushes", own.of(Op.FLUSH).count().total());
        putRates(json, own, "");
        Selection.TRANSFERS.forEach(op -> putRates(json, own.of(op), op.label() + "_"));
        for (Op op : Op.values()) {
            scores.latencies().of(name, op).putInto(json, op.label() + "_latency_ms");
        }
        json.put("missed_flush_pct", round(own.of(Op.FLUSH).missedPercent().mean()))
                .put("with_deadline", own.count().withDeadline());
    }

    private static void putRates(ObjectNode json, Selection requests, String prefix) {
        json.put("missed_" + prefix + "pct", round(requests.missedPercent().mean()))
                .put(prefix + "iops", round(requests.iops()))
                .put(prefix + "mb_per_s", round(requests.megabytesPerSecond()));
    }

    /** To a millionth: more digits would be noise. */
    public static double round(double figure) {
        return Math.rint(figure * 1e6) / 1e6;
    }

    public static @Nullable Double roundOrNull(OptionalDouble figure) {
        return figure.isPresent() ? round(figure.getAsDouble()) : null;
    }
}
