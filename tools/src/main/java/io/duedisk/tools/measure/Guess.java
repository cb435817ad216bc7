package io.duedisk.tools.measure;

/** A value for each {@link Unknown}, within its bounds. */
final class Guess {
    static final Guess NONE = new Guess(new double[Unknown.values().length]);

    private final double[] values;

    private Guess(double[] values) {
        this.values = values;
    }

    @SuppressWarnings("EnumOrdinal")
    double of(Unknown unknown) {
        return values[unknown.ordinal()];
    }

    @SuppressWarnings("EnumOrdinal")
    Guess with(Unknown unknown, double value) {
        double[] changed = values.clone();
        changed[unknown.ordinal()] = Math.max(unknown.scale.least(), Math.min(unknown.scale.most(), value));
        return new Guess(changed);
    }

    ModelRun.Host host() {
        return new ModelRun.Host(of(Unknown.HOST_DELAY), of(Unknown.HOST_STALL));
    }

    /** On the unknown's own scale. */
    double positionOf(Unknown unknown) {
        return Math.log(of(unknown) + unknown.scale.shift());
    }

    /** Whether it is at the bound towards which a move of this sign goes. */
    boolean isAtBound(Unknown unknown, double move) {
        return (move < 0 && of(unknown) <= unknown.scale.least()) || (move > 0 && of(unknown) >= unknown.scale.most());
    }

    Guess moved(Unknown unknown, double by) {
        return with(unknown, Math.exp(positionOf(unknown) + by) - unknown.scale.shift());
    }
}
