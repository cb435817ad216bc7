package io.duedisk.daemon.system;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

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
import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Dialer;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.ChannelHandler;
import io.netty.util.AttributeKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.slf4j.helpers.NOPLogger;

/** One run of a daemon: its real engine, link, connections and buffer file, on simulated sockets. */
final class SimulatedDaemon {
    /** On the emulator's end of a link: that of the last command sent. */
    static final AttributeKey<Integer> QUEUE_DEPTH = AttributeKey.valueOf("queueDepth");

    /** So small that a few requests fill them. */
    private static final Limits LIMITS = new Limits(100, 3, 24 << 10, 8, 48 << 10, Duration.ofHours(1));

    private static final Metrics METRICS = new Metrics(new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
    private static final int WINDOW_BYTES = 12 << 10;
    private static final int ROWS_START = 4096;

    /** As many as the largest buffer here uses. */
    private static final int ROWS_BYTES = 32 * 32;

    private static final int COMMAND = 22;
    private static final int QUEUE_DEPTH_FIELD = 43;

    final Engine engine;
    final Intake intake;
    final List<Client> clients = new ArrayList<>();
    boolean frozen;

    /** The {@link History}'s count when this daemon got the disk. */
    long writesLandedBefore;

    private final VirtualClock clock;

    /** Connected to nothing: it is here for its event loop, which follows the virtual clock. */
    private final Socket loop;

    private final SimulatedEmulator emulator;
    private final List<Socket> emulatorEnds;
    private final BufferStore store;
    private final List<Socket> links = new ArrayList<>();
    private final Path bufferFile;
    private byte[] syncedRows;

    /** With no folder, it has no buffer file. The emulator's end of each link that it opens is added to the list. */
    SimulatedDaemon(
            VirtualClock clock,
            SimulatedEmulator emulator,
            List<Socket> emulatorEnds,
            Path folder,
            Ownership.Consent consent,
            long claimId,
            Settings settings,
            Random random)
            throws IOException {
        this.clock = clock;
        loop = new Socket(clock, 0);
        this.emulator = emulator;
        this.emulatorEnds = emulatorEnds;
        bufferFile = folder == null ? null : folder.resolve("buffer.dat");
        store = new BufferStore(
                folder == null ? null : BufferFile.open(folder), sync -> syncLater(sync, random.nextInt(20)));
        intake = new Intake(LIMITS, clock);
        Dialer dialer = (onFailure, handlers) -> loop.eventLoop().execute(() -> connectToEmulator(handlers));
        engine = new Engine(
                loop.eventLoop(),
                clock,
                new BusyPoll(),
                settings,
                new Ownership(store, consent, claimId, NOPLogger.NOP_LOGGER),
                METRICS,
                new LinkConfig(new Endpoint("emulator", 1), dialer, Secret.NONE, Duration.ofSeconds(10)),
                NOPLogger.NOP_LOGGER);
        engine.attached().thenRun(() -> syncedRows = bufferFile == null ? null : readRows());
    }

    /** A sync of the buffer file takes a while, and covers only what was written before it began. */
    private void syncLater(Runnable sync, int millis) {
        byte[] rows = readRows();
        loop.eventLoop()
                .schedule(
                        () -> {
                            syncedRows = rows;
                            sync.run();
                        },
                        millis,
                        MILLISECONDS);
    }

    private byte[] readRows() {
        try (FileChannel file = FileChannel.open(bufferFile)) {
            return DataFiles.readFully(file, ROWS_START, ROWS_BYTES);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** After {@link #kill}: the buffer file's rows go back to their last sync, so retired frames come to life again. */
    void loseUnsyncedRows() throws IOException {
        if (syncedRows != null) {
            try (FileChannel file = FileChannel.open(bufferFile, StandardOpenOption.WRITE)) {
                DataFiles.writeFully(file, ByteBuffer.wrap(syncedRows), ROWS_START);
            }
        }
    }

    private void connectToEmulator(ChannelHandler... handlers) {
        Socket near = new Socket(clock, Integer.MAX_VALUE);
        Socket far = new Socket(clock, Integer.MAX_VALUE);
        near.onWrite(frame -> {
            far.arrive(frame);
            if (frame[4] == COMMAND) {
                far.attr(QUEUE_DEPTH).set((int) ByteBuffer.wrap(frame).getShort(QUEUE_DEPTH_FIELD));
            }
        });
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
        boolean progress = false;
        for (Socket socket : sockets) {
            progress |= socket.poll(100 + random.nextInt(8000));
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
