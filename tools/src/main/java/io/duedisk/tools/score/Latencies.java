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

    public void add(Verdict verdict) {
        if (verdict.isServed() && verdict.isScored()) {
            of(new Key(verdict.request().className(), verdict.request().op())).add(verdict.latencyNanos());
        }
    }

    /** Pools another run's with these. */
    public void addAll(Latencies other) {
        other.times.forEach((key, more) -> of(key).addAll(more));
    }

    public Summary summary() {
        Latencies all = new Latencies();
        times.forEach((key, more) -> all.of(new Key(ALL_CLASSES, key.op)).addAll(more));
        all.times.putAll(times);
        return new Summary(all.times.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> each.getValue().percentiles())));
    }

    private Distribution of(Key key) {
        return times.computeIfAbsent(key, first -> new Distribution());
    }
}
