package io.duedisk.emulator;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.Channel;
import java.lang.reflect.Proxy;
import java.util.function.BiConsumer;

/** The real emulator's link, fence and drive, over memory that outlives its restarts and tells of each write. */
public final class SimulatedEmulator {
    private final Mechanics mechanics;
    private final Clock clock;
    private final Storage storage;
    private LinkHost host;
    private boolean failNextWrite;

    public SimulatedEmulator(Mechanics mechanics, Clock clock, BiConsumer<Long, byte[]> onWrite) {
        this.mechanics = mechanics;
        this.clock = clock;
        Storage memory = new MemoryStorage(mechanics.layout(), Long.MAX_VALUE);
        storage = (Storage) Proxy.newProxyInstance(
                Storage.class.getClassLoader(), new Class<?>[] {Storage.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("write")) {
                        if (failNextWrite) {
                            failNextWrite = false;
                            throw new Storage.FullException("injected");
                        }
                        onWrite.accept((Long) arguments[0], (byte[]) arguments[1]);
                    }
                    return method.invoke(memory, arguments);
                });
        restart();
    }

    /** The caller cuts its links. */
    public void restart() {
        host = new LinkHost(storage, Runnable::run, mechanics, new BusyPoll(), clock);
    }

    public void accept(Channel connection) {
        ServerHandshake.install(connection, Secret.NONE, host);
    }

    public void failNextWrite() {
        failNextWrite = true;
    }

    public long epoch() {
        return storage.owner().epoch();
    }

    public long ownersClaim() {
        return storage.owner().claimId();
    }
}
