package io.duedisk.tools.console;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.PrintWriter;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;

/** A line of progress that appears once work has taken a second. A terminal sees it rewritten; a log gets few lines. */
public final class ProgressLine implements AutoCloseable {
    /** The launcher sets this, as Java cannot tell whether standard error is a terminal. */
    private static final boolean TERMINAL = Boolean.getBoolean("duedisk.terminal");

    private static final String ERASE_LINE = "\r\033[K";
    private static final int BAR_WIDTH = 30;
    private static final long BETWEEN_LOG_LINES_NANOS = 5_000_000_000L;

    private final PrintWriter err;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("progress", true));
    private long nextLineNanos = System.nanoTime();
    private String shown = "";
    private boolean closed;

    public ProgressLine(PrintWriter err, Supplier<String> text) {
        this.err = err;
        timer.scheduleAtFixedRate(() -> show(text.get()), 1000, 250, MILLISECONDS);
    }

    public static <T> T during(PrintWriter err, Supplier<String> text, Supplier<T> work) {
        ProgressLine line = new ProgressLine(err, text);
        try (line) {
            return work.get();
        }
    }

    /** Empty unless standard error is a terminal: in a log, a bar is only noise. */
    public static String bar(double fraction) {
        if (!TERMINAL) {
            return "";
        }
        int filled = (int) (Math.min(1, fraction) * BAR_WIDTH);
        return "[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " + (int) (100 * fraction) + "%";
    }

    private synchronized void show(String text) {
        if (!closed && !text.isBlank() && (TERMINAL || (System.nanoTime() >= nextLineNanos && !text.equals(shown)))) {
            shown = text;
            nextLineNanos = System.nanoTime() + BETWEEN_LOG_LINES_NANOS;
            err.print(TERMINAL ? ERASE_LINE + text : text + System.lineSeparator());
            err.flush();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        timer.shutdownNow();
        if (TERMINAL) {
            err.print(ERASE_LINE);
            err.flush();
        }
    }
}
