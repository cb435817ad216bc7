package io.duedisk.daemon.policy;

import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;

/**
 * A setting that belongs to a policy. Its option, its key in {@code admin set} and in the JSON, its help and its gauge
 * all follow from this.
 *
 * @param unit what it counts, in the plural, or {@code seconds} for a duration, which is held in nanoseconds
 * @param least the lowest count
 */
public record Tunable(String key, String unit, int least, String defaultText, String help) {
    private static final String SECONDS = "seconds";
    private static final int MOST = 1_000_000;

    static Tunable count(String key, String unit, int least, int byDefault, String help) {
        return new Tunable(key, unit, least, Integer.toString(byDefault), help);
    }

    static Tunable duration(String key, String byDefault, String help) {
        return new Tunable(key, SECONDS, 0, byDefault, help);
    }

    public boolean isDuration() {
        return unit.equals(SECONDS);
    }

    public long parse(String text) {
        return isDuration() ? Durations.parseNanos(text) : Numbers.parseCount(text, least, MOST);
    }

    public String format(long value) {
        return isDuration() ? Durations.format(value) : Long.toString(value);
    }

    public double inUnits(long value) {
        return isDuration() ? value / 1e9 : value;
    }
}
