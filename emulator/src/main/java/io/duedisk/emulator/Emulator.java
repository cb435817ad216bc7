package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.SECONDS;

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
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** A running emulator: one disk, and one daemon at a time. One thread does everything that does not wait for storage. */
public final class Emulator implements Closeable {
    private final EventLoop loop;
    private final Backend backend;
    private final Listener listener;

    private Emulator(Backend backend, BusyPoll busyPoll, Endpoint endpoint, Secret secret) throws IOException {
        this.backend = backend;
        loop = Transport.newLoop("disk", busyPoll);
        LinkHost host = new LinkHost(backend, Clock.SYSTEM);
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
        // A disk in memory has nothing to wait for.
        Executor syncThread = data == null ? Runnable::run : newSyncThread();
        BusyPoll busyPoll = new BusyPoll();
        return new Emulator(
                new ModelledBackend(storage, syncThread, mechanics, busyPoll, Clock.SYSTEM),
                busyPoll,
                endpoint,
                secret);
    }

    /** Starts one that serves a real disk. */
    public static Emulator start(RealDiskConfig disk, Endpoint endpoint, Secret secret) throws IOException {
        BusyPoll busyPoll = new BusyPoll();
        // The latest thread to have finished takes the next command, so a light load stays on one that is warm.
        ExecutorService threads = Executors.newCachedThreadPool(new DefaultThreadFactory("real-disk", true));
        return new Emulator(RealBackend.open(disk, threads, busyPoll), busyPoll, endpoint, secret);
    }

    /** It ends by itself when it has had no work for a while. */
    private static Executor newSyncThread() {
        return new ThreadPoolExecutor(
                0, 1, 5, SECONDS, new LinkedBlockingQueue<>(), new DefaultThreadFactory("image-sync", true));
    }

    /** The most data that a disk in memory holds. */
    static long memoryLimitBytes() {
        return Runtime.getRuntime().maxMemory() / 3 * 2;
    }

    UUID diskId() {
        return backend.storage().disk().id();
    }

    public Endpoint endpoint() {
        return listener.endpoint();
    }

    /** Drops the link and syncs the storage. */
    @Override
    public void close() throws IOException {
        Transport.stop(loop);
        backend.close();
    }
}
