package io.duedisk.tools.score;

import io.duedisk.workload.Op;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The latencies of the requests that were served, by class. They are large, so a sweep keeps only their summary. */
public final class Latencies {
    /** No class has this name. */
    private static final String ALL_CLASSES = "";

    record Key(String className, Op op) {}

    /** The percentiles of each kind of request, in all and by class. */
    public record Summary(Map<Key, Percentiles> percentiles) {
        public Percentiles of(Op op) {
            return of(ALL_CLASSES, op);
        }

        public Percentiles of(String className, Op op) {
            return percentiles.getOrDefault(new Key(className, op), new Percentiles(0, 0, 0, 0, 0));
        }
    }

    private final Map<Key, Distribution> times = new HashMap<>();

    /** Those of a class whose ramp has not ended, which count only if it never does. */
    private final Map<Key, Distribution> ramps = new HashMap<>();

    public void add(Verdict verdict) {
        if (verdict.isServed()) {
            Key key = new Key(verdict.request().className(), verdict.request().op());
            of(verdict.isScored() ? times : ramps, key).add(verdict.latencyNanos());
        }
    }

    /** Pools another run's with these. */
    public void addAll(Latencies other) {
        other.counted().forEach((key, more) -> of(times, key).addAll(more));
    }

    public Summary summary() {
        Map<Key, Distribution> all = counted();
        counted().forEach((key, more) -> of(all, new Key(ALL_CLASSES, key.op)).addAll(more));
        return new Summary(all.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> each.getValue().percentiles())));
    }

    private Map<Key, Distribution> counted() {
        Map<Key, Distribution> counted = new HashMap<>(ramps);
        times.keySet().forEach(scored -> counted.keySet().removeIf(key -> key.className.equals(scored.className)));
        counted.putAll(times);
        return counted;
    }

    private static Distribution of(Map<Key, Distribution> times, Key key) {
        return times.computeIfAbsent(key, first -> new Distribution());
    }
}
