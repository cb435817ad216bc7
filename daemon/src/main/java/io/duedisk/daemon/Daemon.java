package io.duedisk.daemon;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.daemon.engine.BufferStore;
import io.duedisk.daemon.engine.Drain;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.http.HttpRoutes;
import io.duedisk.daemon.http.LiveFeed;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.link.LinkConfig;
import io.duedisk.daemon.metrics.Gauges;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.daemon.nbd.NbdHandshake;
import io.duedisk.daemon.server.NativeServer;
import io.duedisk.disk.Disk;
import io.duedisk.net.Endpoint;
import io.duedisk.net.Greeter;
import io.duedisk.net.Listener;
import io.duedisk.net.Transport;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.EventLoop;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running daemon: one thread for clients, the core and the device link, and one for HTTP. */
public final class Daemon implements Closeable {
    private static final int TICK_MILLIS = 100;

    private final DaemonConfig config;
    private final BufferStore store;
    private final EventLoop loop = Transport.newLoop("scheduler");
    private final EventLoop httpLoop = Transport.newLoop("http");
    private final Engine engine;
    private final Listener clients;
    private final Listener http;
    private final @Nullable Listener nbd;

    /** Starts listening at once; the emulator may come later. */
    public Daemon(DaemonConfig config) throws IOException {
        this(config, LoggerFactory.getLogger(Daemon.class));
    }

    Daemon(DaemonConfig config, Logger log) throws IOException {
        this.config = config;
        store = new BufferStore(config.data());
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Metrics metrics = new Metrics(registry);
        Intake intake = new Intake(config.limits());
        LinkConfig emulator = new LinkConfig(config.emulator(), config.secret(), config.emulatorTimeout());
        engine = new Engine(loop, config.settings(), store, metrics, emulator, log);
        NativeServer server = new NativeServer(engine, intake, metrics);
        Gauges gauges = new Gauges(registry, snapshot(), intake::connections, intake::throttled);
        LiveFeed feed = new LiveFeed(this::snapshot, () -> ask(engine::trail), metrics);
        Supplier<String> scrape = () -> {
            gauges.show(snapshot());
            return registry.scrape();
        };
        HttpRoutes routes = new HttpRoutes(this::snapshot, scrape, feed);
        try {
            clients = Listener.open(
                    loop, config.clients(), "--port", channel -> Greeter.install(channel, config.secret(), server));
            nbd = config.nbd() == null
                    ? null
                    : Listener.open(
                            loop,
                            config.nbd(),
                            "--nbd-port",
                            channel -> NbdHandshake.start(channel, engine, intake, config.nbdBudgetNanos()));
            http = Listener.open(httpLoop, config.http(), "--http-port", routes::serve);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
        loop.scheduleWithFixedDelay(engine::tick, 0, TICK_MILLIS, MILLISECONDS);
        loop.scheduleWithFixedDelay(intake::evictStalled, 1, 1, SECONDS);
        httpLoop.scheduleAtFixedRate(feed::sample, 0, 1, SECONDS);
    }

    public Endpoint endpoint() {
        return clients.endpoint();
    }

    public Endpoint httpEndpoint() {
        return http.endpoint();
    }

    public Optional<Endpoint> nbdEndpoint() {
        return Optional.ofNullable(nbd).map(Listener::endpoint);
    }

    /** Completes when the first emulator has been accepted. */
    public CompletableFuture<Disk> attached() {
        return engine.attached().copy();
    }

    public Snapshot snapshot() {
        return ask(engine::snapshot);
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
        clients.close();
        if (nbd != null) {
            nbd.close();
        }
        List<String> left = new Drain(loop, engine, store).run(config.drainTimeout());
        if (!left.isEmpty()) {
            throw new IOException("stopped before the drain finished: " + String.join("; ", left));
        }
    }

    /** Ends at once; without a {@link #drain} first, that is as good as a crash. */
    @Override
    public void close() throws IOException {
        Transport.stop(httpLoop);
        Transport.stop(loop);
        store.close();
    }

    private <T> T ask(Supplier<T> question) {
        return CompletableFuture.supplyAsync(question, loop).join();
    }
}
