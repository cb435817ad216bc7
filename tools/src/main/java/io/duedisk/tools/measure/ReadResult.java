package io.duedisk.tools.measure;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a test gave, on a drive or on a model.
 *
 * @param percentiles latencies in ms, at those of {@link #PERCENTS} that are known
 */
record ReadResult(ReadTest test, long reads, double iops, Map<Integer, Double> percentiles) {
    /** fio reports all of these unless it is told otherwise. */
    static final List<Integer> PERCENTS = List.of(1, 5, 10, 30, 50, 70, 90, 95, 99);

    /** NaN if it is not known, so that any comparison with it is false. */
    double millisAt(int percent) {
        return percentiles.getOrDefault(percent, Double.NaN);
    }

    double meanMillis() {
        return 1e3 * test.depth() / iops;
    }

    double megabytesPerSecond() {
        return iops * test.blockBytes() / 1e6;
    }

    /** The mean of this and another run of the same test. */
    ReadResult pooledWith(ReadResult other) {
        double share = (double) other.reads / (double) (reads + other.reads);
        Map<Integer, Double> pooled = new HashMap<>(percentiles);
        other.percentiles.forEach(
                (percent, millis) -> pooled.merge(percent, millis, (own, others) -> own + share * (others - own)));
        return new ReadResult(test, reads + other.reads, iops + share * (other.iops - iops), pooled);
    }
}
