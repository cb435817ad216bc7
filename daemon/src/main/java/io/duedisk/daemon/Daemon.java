package io.duedisk.daemon;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.daemon.engine.BufferStore;
import io.duedisk.daemon.engine.Drain;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.http.HttpRoutes;
import io.duedisk.daemon.http.LiveFeed;
import io.duedisk.daemon.metrics.Gauges;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.daemon.service.DaemonConfig;
import io.duedisk.daemon.service.Service;
import io.duedisk.daemon.warmup.WarmUpLoad;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.net.Transport;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoop;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running daemon: one thread for clients, the core and the device link, and one for HTTP. */
public final class Daemon implements Closeable {
    /** Says where the emulator is, waiting until that is known if need be. */
    public interface EmulatorLocator {
        Endpoint locate() throws IOException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

    private static final int HTTP_PATIENCE_SECONDS = 2;

    private final Duration drainTimeout;
    private final BufferStore store;
    private final EventLoop loop;
    private final EventLoop httpLoop;
    private final Service service;
    private final Listener http;
    private volatile boolean closing;

    /** Warms up, and then listens; the emulator may come later. */
    public Daemon(DaemonConfig config) throws IOException {
        this(config, config::emulator);
    }

    /** For an emulator that is starting up at the same time. */
    public Daemon(DaemonConfig config, EmulatorLocator emulator) throws IOException {
        drainTimeout = config.drainTimeout();
        store = BufferStore.open(config.data());
        BusyPoll busyPoll = new BusyPoll();
        loop = Transport.newLoop("scheduler", busyPoll);
        httpLoop = Transport.newLoop("http");
        try {
            WarmUpLoad warmUp = new WarmUpLoad(loop, config);
            PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
            Metrics metrics = new Metrics(registry);
            service = new Service(loop, busyPoll, config, emulator.locate(), store, metrics, LOG);
            loop.execute(() -> service.engine.onEachAccess(warmUp::accessStarted));
            http = serveHttp(config.http(), registry, metrics);
            // What start-up has built would otherwise be copied by the first collections, in pauses of several ms.
            System.gc();
            service.start();
            if (config.secret().isSet() && service.nbd != null) {
                LOG.warn(
                        "NBD has no token: whoever can reach {} can read and overwrite the disk without it",
                        service.nbd.endpoint());
            }
        } catch (IOException | RuntimeException e) {
            stopThreads();
            throw e;
        }
    }

    private Listener serveHttp(Endpoint endpoint, PrometheusMeterRegistry registry, Metrics metrics)
            throws IOException {
        Gauges gauges = new Gauges(registry, snapshot(), service.intake::connections, service.intake::throttled);
        LiveFeed feed = new LiveFeed(this::snapshotForHttp, () -> askForHttp(engine -> metrics.headPath()), metrics);
        Supplier<String> scrape = () -> {
            gauges.show(snapshotForHttp());
            return registry.scrape();
        };
        httpLoop.scheduleAtFixedRate(feed::sample, 0, 1, SECONDS);
        return Listener.open(
                httpLoop, endpoint, "--http-port", new HttpRoutes(this::snapshotForHttp, scrape, feed)::serve);
    }

    private Snapshot snapshotForHttp() {
        return askForHttp(Engine::snapshot);
    }

    /** Times out, so that {@code /health} answers when the scheduler hangs, and queued scrapes cannot delay the exit. */
    private <T> T askForHttp(Function<Engine, T> question) {
        if (closing) {
            throw new RejectedExecutionException("the daemon is closing");
        }
        return service.engine
                .askAsync(question)
                .orTimeout(HTTP_PATIENCE_SECONDS, SECONDS)
                .join();
    }

    public Endpoint endpoint() {
        return service.clients.endpoint();
    }

    public Endpoint httpEndpoint() {
        return http.endpoint();
    }

    public Optional<Endpoint> nbdEndpoint() {
        return Optional.ofNullable(service.nbd).map(Listener::endpoint);
    }

    public Snapshot snapshot() {
        return service.engine.ask(Engine::snapshot);
    }

    /** The addresses, a line each, for the user. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        lines.add("daemon listening on " + endpoint());
        nbdEndpoint().ifPresent(endpoint -> lines.add("NBD at nbd://" + endpoint.reachable()));
        lines.add("live page at http://" + httpEndpoint().reachable() + "/");
        return lines;
    }

    /** Stops taking work, finishes what it has, and flushes. Throws, with what is left, if that cannot be done. */
    public void drain() throws IOException {
        drain(drainTimeout);
    }

    /** Drains with another timeout, which is zero if the emulator is known to be gone for good. */
    public void drain(Duration timeout) throws IOException {
        service.stopAccepting();
        List<String> left = new Drain(service.engine, store).run(timeout);
        if (!left.isEmpty()) {
            throw new IOException("did not stop cleanly: " + String.join("; ", left));
        }
    }

    /** Ends at once; without a {@link #drain} first, the effect is that of a crash. */
    @Override
    public void close() throws IOException {
        closing = true;
        http.close();
        service.stopAccepting();
        if (!loop.isShuttingDown()) {
            loop.execute(service.engine::close);
        }
        stopThreads();
    }

    private void stopThreads() throws IOException {
        Transport.stop(httpLoop);
        Transport.stop(loop);
        store.close();
    }
}
