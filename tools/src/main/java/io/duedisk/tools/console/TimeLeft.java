package io.duedisk.tools.console;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Estimates how long some work has still to go, from its pace over the later half of its time so far. While the JVM is
 * compiling, that pace can be thirty times too slow, so no estimate is given until it has stopped falling. One thread asks.
 */
public final class TimeLeft {
    /** The first seconds are slow throughout, so they neither get an estimate nor confirm one. */
    private static final double QUIET_SECONDS = 3;

    /** An estimate has settled once the end that it foresees is this share of the one foreseen at half the time. */
    private static final double SETTLED = 0.7;

    private record Sample(double seconds, double done, double endSeconds) {}

    private final long startNanos = System.nanoTime();
    private final Queue<Sample> sinceHalfTime = new ArrayDeque<>();
    private Sample atHalfTime = new Sample(0, 0, 0);
    private boolean settled;

    /** A bar for a terminal, and after a few seconds an estimate; amounts of work are in any one unit. */
    public String describe(double done, double left) {
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        return (ProgressLine.bar(done / Math.max(1, done + left)) + " " + estimate(seconds, done, left)).strip();
    }

    String estimate(double seconds, double done, double left) {
        while (!sinceHalfTime.isEmpty() && sinceHalfTime.element().seconds <= seconds / 2) {
            atHalfTime = sinceHalfTime.remove();
        }
        double secondsLeft = left * (seconds - atHalfTime.seconds) / (done - atHalfTime.done);
        sinceHalfTime.add(new Sample(seconds, done, seconds + secondsLeft));
        if (seconds < QUIET_SECONDS || left <= 0 || !Double.isFinite(secondsLeft)) {
            return "";
        }
        settled |= atHalfTime.seconds >= QUIET_SECONDS && seconds + secondsLeft >= SETTLED * atHalfTime.endSeconds;
        return settled ? "roughly " + words(secondsLeft) + " left" : "estimating the time left";
    }

    private static String words(double seconds) {
        if (seconds < 100) {
            return 5 * (long) Math.ceil(seconds / 5) + " s";
        }
        return seconds < 6000 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
    }
}
