package io.duedisk.tools.score;

import io.duedisk.platform.text.Numbers;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** The mean of a figure over runs. {@code standardError} is zero when there are too few runs to tell. */
public record Estimate(double mean, double standardError, long runs) {
    public static Estimate of(DoubleStream figures) {
        SummaryStatistics statistics = new SummaryStatistics();
        figures.forEachOrdered(statistics::addValue);
        long runs = statistics.getN();
        return runs == 0
                ? new Estimate(0, 0, 0)
                : new Estimate(
                        statistics.getMean(), statistics.getStandardDeviation() / Math.sqrt((double) runs), runs);
    }

    /** Half the width of the 95% confidence interval, by Student's t; empty for fewer than two runs. */
    public OptionalDouble margin() {
        return runs < 2
                ? OptionalDouble.empty()
                : OptionalDouble.of(standardError * new TDistribution(runs - 1.0).inverseCumulativeProbability(0.975));
    }

    /** For a figure that cannot be negative: an interval that would reach below zero is given by its ends. */
    public String format(int decimals) {
        String figure = Numbers.format(mean, decimals);
        if (margin().isEmpty()) {
            return figure;
        }
        double margin = margin().getAsDouble();
        return margin > mean
                ? figure + " (0 to " + Numbers.format(mean + margin, decimals) + ")"
                : figure + " +/- " + Numbers.format(margin, decimals);
    }
}
