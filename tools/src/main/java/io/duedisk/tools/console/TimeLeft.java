package io.duedisk.tools.console;

/** Estimates how long some work has still to go, from its pace so far. One thread asks. */
public final class TimeLeft {
    /** Until then the JVM is still compiling, and the pace says little. */
    private static final double WARM_SECONDS = 1;

    private static final double FIRST_ESTIMATE_SECONDS = 3;

    private final long startNanos = System.nanoTime();
    private double warmSeconds;
    private double doneWhenWarm;

    /** A bar for a terminal, and after a few seconds an estimate; amounts of work are in any one unit. */
    public String describe(double done, double left) {
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        if (warmSeconds < WARM_SECONDS) {
            warmSeconds = seconds;
            doneWhenWarm = done;
        }
        String bar = ProgressLine.bar(done / Math.max(1, done + left));
        if (seconds < FIRST_ESTIMATE_SECONDS || done == doneWhenWarm || left <= 0) {
            return bar;
        }
        return (bar + " roughly " + words(left * (seconds - warmSeconds) / (done - doneWhenWarm)) + " left").strip();
    }

    private static String words(double seconds) {
        if (seconds < 100) {
            return 5 * (long) Math.ceil(seconds / 5) + " s";
        }
        return seconds < 6000 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
    }
}
