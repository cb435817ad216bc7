package io.duedisk.tools.measure;

/**
 * A difference between a guess and what is known, in standard errors.
 *
 * @param outlier the size beyond which it is more likely the model's fault, or a stall, than a wrong guess
 */
record Residual(double value, double outlier) {
    /** For a figure that a fit must match. */
    static Residual firm(double value) {
        return new Residual(value, 20);
    }

    /** For one that a fit may give up. */
    static Residual soft(double value) {
        return new Residual(value, 1.5);
    }

    Residual plus(double change) {
        return new Residual(value + change, outlier);
    }

    /** The square of a small one, but only in proportion to an outlier. */
    double cost() {
        return 2 * outlier * (Math.hypot(outlier, value) - outlier);
    }

    /** How much it counts in least squares, for the same minimum as that of {@link #cost}. */
    double weight() {
        return outlier / Math.hypot(outlier, value);
    }
}
