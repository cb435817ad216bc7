package io.duedisk.tools.measure;

import java.util.List;
import java.util.stream.Stream;

/** How far a modelled result is from a measured one: a residual for each figure, in standard errors. */
final class Misfit {
    /** The model's own noise in IOPS is then about 0.5%, as in a measurement of half a minute. */
    private static final int MOST_READS = 4000;

    private static final int SEQUENTIAL_READS = 200;

    private Misfit() {}

    /** How long a run of the model must be to be less noisy than the measurement, or than the model is wrong. */
    static int readsFor(ReadResult measured) {
        return measured.test().random()
                ? (int) Math.max(MOST_READS / 4, Math.min(MOST_READS, 3 * measured.reads() / 2))
                : SEQUENTIAL_READS;
    }

    static Stream<Residual> residuals(ReadResult measured, ReadResult modelled, List<ReadResult> all) {
        Stream<Residual> percentiles = ReadResult.PERCENTS.stream()
                .filter(percent -> measured.percentiles().containsKey(percent))
                .map(percent -> Residual.soft(Math.log(modelled.millisAt(percent) / measured.millisAt(percent))
                        / percentileError(measured, percent)));
        return Stream.concat(Stream.of(iops(measured, modelled, all)), percentiles);
    }

    // Each error is a share: what the model cannot be expected to match on a real drive, and the sample's own noise.

    private static Residual iops(ReadResult measured, ReadResult modelled, List<ReadResult> all) {
        double ratio = Math.log(modelled.iops() / measured.iops());
        // A host's stalls cost IOPS only where the drive has nothing else to do.
        if (!measured.test().random()) {
            return Residual.soft(ratio / 0.025);
        }
        if (all.stream()
                .anyMatch(
                        other -> measured.test().isDeeperThan(other.test()) && measured.iops() < 0.92 * other.iops())) {
            // The queue has collapsed, with most reads past the age limit. Any stall relieves it, so its IOPS vary.
            return Residual.soft(ratio / 0.06);
        }
        double error = measured.test().depth() == 1 ? 0.02 : 0.005;
        return Residual.firm(ratio / Math.hypot(error, 0.33 / Math.sqrt(samples(measured))));
    }

    private static double percentileError(ReadResult measured, int percent) {
        ReadTest test = measured.test();
        if (!test.random()) {
            boolean coversTracks = (long) test.blockBytes() * test.depth() >= 4 << 20;
            return percent == 50 && coversTracks ? 0.015 : Double.POSITIVE_INFINITY;
        }
        double noise = 0.25 / Math.sqrt(samples(measured) * Math.min(percent, 100 - percent) / 100);
        if (test.isQueued()) {
            // Deadlines are missed in the tail, so the lucky reads matter little.
            return Math.hypot(percent < 50 ? 0.15 : 0.04, noise);
        }
        return Math.hypot(percent > 90 ? 0.03 : 0.01, percent < 50 ? noise : noise / 2);
    }

    private static double samples(ReadResult measured) {
        return Math.min((double) measured.reads(), MOST_READS);
    }
}
