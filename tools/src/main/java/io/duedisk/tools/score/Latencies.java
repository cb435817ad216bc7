package io.duedisk.tools.score;

import io.duedisk.workload.Op;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The latencies of the requests that were served, by class. They are large, so a sweep keeps only their summary. */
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

    /** From each class's ramp. They count only if the class ends before its ramp does. */
    private final Map<String, Map<Op, Distribution>> ramps = new HashMap<>();

    public void add(Verdict verdict) {
        if (verdict.isServed()) {
            Map<Op, Distribution> byOp = ofClass(
                    verdict.isScored() ? byClass : ramps, verdict.request().className());
            byOp.computeIfAbsent(verdict.request().op(), first -> new Distribution())
                    .add(verdict.latencyNanos());
        }
    }

    /** Pools another run's with these. */
    public void addAll(Latencies other) {
        other.counted().forEach((name, byOp) -> pool(byOp, ofClass(byClass, name)));
    }

    public Summary summary() {
        Map<Op, Distribution> all = new EnumMap<>(Op.class);
        Map<String, Map<Op, Percentiles>> classes = new HashMap<>();
        counted().forEach((name, byOp) -> {
            pool(byOp, all);
            classes.put(name, percentiles(byOp));
        });
        return new Summary(percentiles(all), classes);
    }

    private Map<String, Map<Op, Distribution>> counted() {
        Map<String, Map<Op, Distribution>> counted = new HashMap<>(ramps);
        counted.putAll(byClass);
        return counted;
    }

    private static Map<Op, Distribution> ofClass(Map<String, Map<Op, Distribution>> times, String className) {
        return times.computeIfAbsent(className, first -> new EnumMap<>(Op.class));
    }

    private static void pool(Map<Op, Distribution> from, Map<Op, Distribution> into) {
        from.forEach((op, times) ->
                into.computeIfAbsent(op, first -> new Distribution()).addAll(times));
    }

    private static Map<Op, Percentiles> percentiles(Map<Op, Distribution> byOp) {
        return byOp.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> each.getValue().percentiles()));
    }
}
