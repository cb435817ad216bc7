package io.duedisk.daemon.service;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.daemon.engine.BufferStore;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.link.LinkConfig;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.nbd.NbdHandshake;
import io.duedisk.daemon.server.NativeServer;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Dialer;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** The part of a daemon that lives on the scheduler's thread: the engine, its limits, and the listeners that feed it. */
public final class Service {
    private static final int TICK_MILLIS = 100;

    public final Engine engine;
    public final Intake intake;
    public final Listener clients;
    public final @Nullable Listener nbd;
    private final EventLoop loop;
    private final Logger log;

    public Service(
            EventLoop loop,
            BusyPoll busyPoll,
            DaemonConfig config,
            Endpoint emulator,
            BufferStore store,
            Metrics metrics,
            Logger log)
            throws IOException {
        this.loop = loop;
        this.log = log;
        intake = new Intake(config.limits(), Clock.SYSTEM);
        engine = new Engine(
                loop,
                Clock.SYSTEM,
                busyPoll,
                config.settings(),
                new Ownership(store, config.consent(), UUID.randomUUID().getLeastSignificantBits(), log),
                metrics,
                new LinkConfig(emulator, Dialer.of(loop, emulator), config.secret(), config.emulatorTimeout()),
                log);
        NativeServer server = new NativeServer(engine, intake, metrics);
        clients = Listener.open(
                loop, config.clients(), "--port", channel -> ServerHandshake.install(channel, config.secret(), server));
        nbd = config.nbd() == null
                ? null
                : Listener.open(
                        loop,
                        config.nbd(),
                        "--nbd-port",
                        channel -> NbdHandshake.start(channel, engine, intake, config.nbdBudgetNanos()));
    }

    /** Starts the timers, and with them the device link. */
    public void start() {
        repeat(engine::tick, TICK_MILLIS);
        repeat(intake::evictStalled, 10 * TICK_MILLIS);
    }

    /** An exception would otherwise end the repetition, and in silence. */
    private void repeat(Runnable task, int periodMillis) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                log.error("internal error", e);
            }
        };
        loop.scheduleWithFixedDelay(guarded, 0, periodMillis, MILLISECONDS);
    }

    public void stopAccepting() {
        clients.close();
        if (nbd != null) {
            nbd.close();
        }
    }
}
