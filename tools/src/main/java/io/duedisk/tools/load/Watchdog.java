package io.duedisk.tools.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.client.DiskClient;
import io.duedisk.client.Reply;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Distinguishes a hung daemon from a slow one. Under back-pressure a client's connection may be silent for any time, but the
 * pings of an admin connection are always answered at once.
 */
public final class Watchdog implements AutoCloseable {
    private static final int TICK_MILLIS = 250;
    private static final int PATIENCE_SECONDS = 4;

    private final DiskClient admin;
    private final Runnable onHang;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("watchdog", true));
    private CompletableFuture<Reply> ping;

    /** Not read from a clock, so that the time for which this process was itself stopped does not count. */
    private int silentTicks;

    private volatile boolean hung;

    /** Takes over an admin connection. */
    public Watchdog(DiskClient admin, Runnable onHang) {
        this.admin = admin;
        this.onHang = onHang;
        ping = admin.ping();
        timer.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, MILLISECONDS);
    }

    /** A ping that failed is no hang: the connection has closed, and the clients' will have too. */
    private void tick() {
        if (ping.isDone()) {
            silentTicks = 0;
            ping = admin.ping();
        } else if (++silentTicks == PATIENCE_SECONDS * 1000 / TICK_MILLIS) {
            hung = true;
            onHang.run();
        }
    }

    /** The hang, if there was one, since giving up on it is what made the requests fail. */
    public IOException explain(IOException failure) {
        return hung
                ? new IOException(
                        "the daemon is hung or stopped: it has answered nothing, not even a ping, for "
                                + PATIENCE_SECONDS + " s",
                        failure)
                : failure;
    }

    @Override
    public void close() {
        timer.shutdownNow();
        admin.close();
    }
}
