package io.duedisk.tools.measure;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How far a modelled drive is from the measurements: one residual for each figure, in standard errors. */
final class Misfit {
    /** The model's own noise in IOPS is then about 0.5%, as in a measurement of half a minute. */
    private static final int READS = 4000;

    private static final int SEQUENTIAL_READS = 200;

    // What the model cannot be expected to match on a real drive, however long the test. Capacity depends most on IOPS.
    private static final double IOPS_ERROR = 0.007;
    private static final double PERCENTILE_ERROR = 0.04;

    /** Beyond this many standard errors, a percentile is taken for something that the model cannot do. */
    private static final double OUTLIER = 2;

    private Misfit() {}

    /** How long a run of the model must be to be less noisy than the measurement, or than the model is wrong. */
    static int readsFor(ReadResult measured) {
        return measured.test().random()
                ? (int) Math.max(READS / 4, Math.min(READS, 3 * measured.reads() / 2))
                : SEQUENTIAL_READS;
    }

    static DoubleStream residuals(List<ReadResult> measured, List<ReadResult> modelled) {
        return IntStream.range(0, measured.size())
                .boxed()
                .flatMapToDouble(i -> residuals(measured.get(i), modelled.get(i)));
    }

    private static DoubleStream residuals(ReadResult measured, ReadResult modelled) {
        double ratio = Math.log(modelled.iops() / measured.iops());
        if (!measured.test().random()) {
            // Real zones are uneven, and a busy host slows a stream.
            return DoubleStream.of(softened(ratio / 0.02));
        }
        double samples = Math.min((double) measured.reads(), READS);
        // An access's time varies by about a third.
        DoubleStream iops = DoubleStream.of(ratio / Math.hypot(IOPS_ERROR, 0.33 / Math.sqrt(samples)));
        DoubleStream percentiles = ReadResult.PERCENTS.stream()
                .filter(measured.percentiles()::containsKey)
                .mapToDouble(percent -> softened(Math.log(modelled.millisAt(percent) / measured.millisAt(percent))
                        / percentileError(measured.test(), percent, samples)));
        return DoubleStream.concat(iops, percentiles);
    }

    /** A queue's latencies spread far more than one read's, and its tail rests on a few of them. */
    private static double percentileError(ReadTest test, int percent, double samples) {
        double inTail = samples * Math.min(percent, 100 - percent) / 100;
        return test.depth() <= 2
                ? Math.hypot(PERCENTILE_ERROR / 4, (percent < 50 ? 0.25 : 0.15) / Math.sqrt(inTail))
                : Math.hypot(percent < 50 ? 3 * PERCENTILE_ERROR : PERCENTILE_ERROR, 0.25 / Math.sqrt(inTail));
    }

    /** The residual whose square is Cauchy's loss, so that one outlier does not drag the whole fit. */
    private static double softened(double residual) {
        return Math.copySign(OUTLIER * Math.sqrt(Math.log1p(residual * residual / (OUTLIER * OUTLIER))), residual);
    }
}
