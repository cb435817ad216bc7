package io.duedisk.tools.score;

import io.duedisk.workload.Op;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/** The latencies of the requests that were served, pooled over runs. They are large, so a sweep keeps only their summary. */
public final class Latencies {
    /** The percentiles of each kind of request, in all and by class. */
    public record Summary(Map<Op, Percentiles> all, Map<String, Map<Op, Percentiles>> byClass) {
        private static final Percentiles NOTHING = new Percentiles(0, 0, 0, 0, 0);

        public Percentiles of(Op op) {
            return all.getOrDefault(op, NOTHING);
        }

        public Percentiles of(String className, Op op) {
            return byClass.getOrDefault(className, Map.of()).getOrDefault(op, NOTHING);
        }
    }

    private final Map<String, Map<Op, Distribution>> byClass = new HashMap<>();

    /** Pools a run's with these. */
    public void add(Scorecard run) {
        run.classes.forEach((name, score) ->
                pool(score.latencies, byClass.computeIfAbsent(name, first -> new EnumMap<>(Op.class))));
    }

    public Summary summary() {
        Map<Op, Distribution> all = new EnumMap<>(Op.class);
        Map<String, Map<Op, Percentiles>> classes = new HashMap<>();
        byClass.forEach((name, byOp) -> {
            pool(byOp, all);
            classes.put(name, percentiles(byOp));
        });
        return new Summary(percentiles(all), classes);
    }

    private static void pool(Map<Op, Distribution> from, Map<Op, Distribution> into) {
        from.forEach((op, times) ->
                into.computeIfAbsent(op, first -> new Distribution()).addAll(times));
    }

    private static Map<Op, Percentiles> percentiles(Map<Op, Distribution> byOp) {
        Map<Op, Percentiles> percentiles = new EnumMap<>(Op.class);
        byOp.forEach((op, times) -> percentiles.put(op, times.percentiles()));
        return percentiles;
    }
}
