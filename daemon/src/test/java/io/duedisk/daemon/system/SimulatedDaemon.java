package io.duedisk.daemon.system;

import io.duedisk.daemon.engine.BufferStore;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.journal.BufferFile;
import io.duedisk.daemon.link.LinkConfig;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.nbd.NbdHandshake;
import io.duedisk.daemon.server.NativeServer;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.emulator.SimulatedEmulator;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Dialer;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.ChannelHandler;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.slf4j.helpers.NOPLogger;

/** One run of a daemon: its real engine, link, connections and buffer file, on simulated sockets. */
final class SimulatedDaemon {
    /** So small that a few requests fill them. */
    private static final Limits LIMITS = new Limits(100, 3, 24 << 10, 8, 48 << 10, Duration.ofHours(1));

    private static final Metrics METRICS = new Metrics(new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
    private static final int WINDOW_BYTES = 12 << 10;

    final Engine engine;
    final Intake intake;
    final List<Client> clients = new ArrayList<>();
    boolean frozen;

    private final VirtualClock clock;

    /** Connected to nothing: it is here for its event loop, which follows the virtual clock. */
    private final Socket loop;

    private final SimulatedEmulator emulator;
    private final List<Socket> emulatorEnds;
    private final BufferStore store;
    private final List<Socket> links = new ArrayList<>();
    private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();

    /** With no folder, it has no buffer file. The emulator's end of each link that it opens is added to the list. */
    SimulatedDaemon(
            VirtualClock clock,
            SimulatedEmulator emulator,
            List<Socket> emulatorEnds,
            Path folder,
            Ownership.Consent consent,
            long claimId)
            throws IOException {
        this.clock = clock;
        loop = new Socket(clock, 0);
        this.emulator = emulator;
        this.emulatorEnds = emulatorEnds;
        store = new BufferStore(folder == null ? null : BufferFile.open(folder), tasks::add);
        intake = new Intake(LIMITS, clock);
        Dialer dialer = (onFailure, handlers) -> tasks.add(() -> connectToEmulator(handlers));
        engine = new Engine(
                loop.eventLoop(),
                clock,
                new BusyPoll(),
                Settings.DEFAULT,
                new Ownership(store, consent, claimId, NOPLogger.NOP_LOGGER),
                METRICS,
                new LinkConfig(new Endpoint("emulator", 1), dialer, Secret.NONE, Duration.ofSeconds(10)),
                NOPLogger.NOP_LOGGER);
    }

    private void connectToEmulator(ChannelHandler... handlers) {
        Socket near = new Socket(clock, Integer.MAX_VALUE);
        Socket far = new Socket(clock, Integer.MAX_VALUE);
        near.onWrite(far::arrive);
        far.onWrite(near::arrive);
        near.closeFuture().addListener(closed -> far.peerCloses());
        far.closeFuture().addListener(closed -> near.peerCloses());
        emulator.accept(far);
        near.pipeline().addLast(handlers).fireChannelActive();
        links.add(near);
        emulatorEnds.add(far);
    }

    boolean ownsDisk() {
        return engine.attached().isDone() && engine.snapshot().epoch() == emulator.epoch();
    }

    Client accept(boolean nbd, History history) {
        Socket socket = new Socket(clock, WINDOW_BYTES);
        if (nbd) {
            NbdHandshake.start(socket, engine, intake, 80_000_000);
        } else {
            ServerHandshake.install(socket, Secret.NONE, new NativeServer(engine, intake, METRICS));
        }
        clients.add(new Client(socket, nbd, history, this::ownsDisk));
        return clients.get(clients.size() - 1);
    }

    /** One turn of its event loop. Returns whether anything happened. */
    boolean poll(Random random) {
        List<Socket> sockets = sockets();
        Collections.shuffle(sockets, random);
        boolean progress = !tasks.isEmpty();
        for (Socket socket : sockets) {
            progress |= socket.poll(100 + random.nextInt(8000));
        }
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
        if (!progress) {
            clients.forEach(Client::observe);
            clients.removeIf(client -> !client.socket.isActive());
            links.removeIf(link -> !link.isActive());
        }
        return progress;
    }

    private List<Socket> sockets() {
        List<Socket> sockets = new ArrayList<>(links);
        sockets.add(loop);
        clients.forEach(client -> sockets.add(client.socket));
        return sockets;
    }

    void kill() throws IOException {
        store.close();
        engine.close();
        clients.forEach(Client::cutOff);
        sockets().forEach(Socket::discard);
    }
}
