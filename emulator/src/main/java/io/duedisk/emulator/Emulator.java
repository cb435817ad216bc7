package io.duedisk.emulator;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.net.Transport;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** A running emulator: one disk, and one daemon at a time. One thread does everything but sync the image. */
public final class Emulator implements Closeable {
    private final BusyPoll busyPoll = new BusyPoll();
    private final EventLoop loop = Transport.newLoop("disk", busyPoll);
    private final ExecutorService syncThread =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("image-sync", true));
    private final Storage storage;
    private final Listener listener;

    private Emulator(Storage storage, Mechanics mechanics, Endpoint endpoint, Secret secret) throws IOException {
        this.storage = storage;
        // A disk in memory has nothing to wait for.
        Executor syncs = storage.disk().persistent() ? syncThread : Runnable::run;
        LinkHost host = new LinkHost(storage, syncs, mechanics, busyPoll, Clock.SYSTEM);
        try {
            listener = Listener.open(
                    loop, endpoint, "--port", connection -> ServerHandshake.install(connection, secret, host));
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Starts an emulator whose disk is in the folder {@code data}, or in memory if that is null. */
    public static Emulator start(Mechanics mechanics, @Nullable Path data, Endpoint endpoint, Secret secret)
            throws IOException {
        Storage storage = data == null
                ? new MemoryStorage(mechanics.layout(), memoryLimitBytes())
                : ImageStorage.open(data, mechanics);
        return new Emulator(storage, mechanics, endpoint, secret);
    }

    /** The most data that a disk in memory holds. */
    static long memoryLimitBytes() {
        return Runtime.getRuntime().maxMemory() / 3 * 2;
    }

    public Endpoint endpoint() {
        return listener.endpoint();
    }

    /** Drops the link and syncs the storage. */
    @Override
    public void close() throws IOException {
        Transport.stop(loop);
        syncThread.shutdown();
        storage.close();
    }
}
