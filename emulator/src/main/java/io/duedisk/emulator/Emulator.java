package io.duedisk.emulator;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.net.Endpoint;
import io.duedisk.net.Greeter;
import io.duedisk.net.Listener;
import io.duedisk.net.Secret;
import io.duedisk.net.Transport;
import io.duedisk.net.Vigil;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running emulator. It serves one daemon: the last to connect. */
public final class Emulator implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Emulator.class);

    private final Vigil vigil = new Vigil();
    private final EventLoop loop = Transport.newLoop("disk", vigil);
    private final Storage storage;
    private final Drive drive;
    private final Listener listener;
    private @Nullable Channel link;

    Emulator(Storage storage, Endpoint endpoint, Secret secret) throws IOException {
        this.storage = storage;
        this.drive = new Drive(storage);
        try {
            listener = Listener.open(
                    loop, endpoint, "--port", connection -> Greeter.install(connection, secret, this::greet));
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Starts an emulator whose disk is in the folder {@code data}, or in memory if that is null. */
    public static Emulator start(DiskModel model, @Nullable Path data, Endpoint endpoint, Secret secret)
            throws IOException {
        Storage storage = data == null
                ? new MemoryStorage(model, Runtime.getRuntime().maxMemory() / 3 * 2)
                : ImageStorage.open(data, model);
        return new Emulator(storage, endpoint, secret);
    }

    public Endpoint endpoint() {
        return listener.endpoint();
    }

    private void greet(Channel connection, MessageDecoder decoder, Message.Role role) {
        if (role != Message.Role.DEVICE) {
            Greeter.goodbye(connection, Status.PROTOCOL_ERROR, "this is an emulator; connect to its daemon instead");
            return;
        }
        if (link != null && link.isActive()) {
            LOG.warn("the link from {} replaces the one from {}", connection.remoteAddress(), link.remoteAddress());
            Greeter.goodbye(link, Status.REPLACED, "another daemon has taken over the emulator");
        }
        link = connection;
        decoder.expect(FrameType.DISK_READ, FrameType.DISK_WRITE, FrameType.FLUSH, FrameType.PING);
        Message.Welcome welcome = new Message.Welcome(Message.VERSION, drive.disk(), drive.headTrack(), 1);
        Greeter.welcome(connection, welcome, new LinkHandler(drive, vigil));
    }

    /** Drops the link and syncs the storage. */
    @Override
    public void close() throws IOException {
        Transport.stop(loop);
        storage.close();
    }
}
