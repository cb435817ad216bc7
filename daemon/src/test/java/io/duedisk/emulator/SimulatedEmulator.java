package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.Message;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.Channel;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.Queue;

/** The real emulator's link, fence and drive, over memory that outlives its restarts and tells of each write and sync. */
public final class SimulatedEmulator {
    public interface Watcher {
        void written(long offset, byte[] data);

        /** Returns what to do if the sync that begins now ends. */
        Runnable syncBegins();
    }

    private record SyncThreadTask(long dueNanos, Runnable task, Runnable onSync) {}

    private final Mechanics mechanics;
    private final Clock clock;
    private final Watcher watcher;
    private final long syncNanos;
    private final Storage memory;
    private final Storage storage;
    private final Queue<SyncThreadTask> syncThread = new ArrayDeque<>();
    private LinkHost host;
    private int version;

    private boolean failNextWrite;

    public SimulatedEmulator(Mechanics mechanics, Clock clock, Watcher watcher, long syncNanos) {
        this.mechanics = mechanics;
        this.clock = clock;
        this.watcher = watcher;
        this.syncNanos = syncNanos;
        memory = new MemoryStorage(mechanics.layout(), Long.MAX_VALUE);
        storage = (Storage) Proxy.newProxyInstance(
                Storage.class.getClassLoader(),
                new Class<?>[] {Storage.class},
                (proxy, method, arguments) -> intercept(method, arguments));
        restart(Message.VERSION);
    }

    private Object intercept(Method method, Object[] arguments) throws IOException, ReflectiveOperationException {
        if (method.getName().equals("disk")) {
            return new Disk(memory.disk().id(), mechanics.layout(), true);
        } else if (method.getName().equals("sync")) {
            syncThread.element().onSync.run();

        } else if (method.getName().equals("write")) {
            if (failNextWrite) {
                failNextWrite = false;
                throw new Storage.FullException("injected");
            }
            watcher.written((Long) arguments[0], (byte[]) arguments[1]);
        }
        return method.invoke(memory, arguments);
    }

    /** The caller cuts its links. It then speaks no later version of the protocol than this. */
    public void restart(int latestVersion) {
        version = latestVersion;
        syncThread.clear();
        host = new LinkHost(new ModelledBackend(storage, this::onSyncThread, mechanics, new BusyPoll(), clock), clock);
    }

    private void onSyncThread(Runnable task) {
        syncThread.add(new SyncThreadTask(clock.now() + syncNanos, task, watcher.syncBegins()));
    }

    public void accept(Channel connection) {
        ServerHandshake.install(
                connection,
                Secret.NONE,
                (link, decoder, role, offered) -> host.greet(link, decoder, role, Math.min(offered, version)));
    }

    /** Runs the sync thread's next task, if it has had its time. Returns whether it did. */
    public boolean poll() {
        if (syncThread.isEmpty() || clock.now() < syncThread.element().dueNanos) {
            return false;
        }
        syncThread.element().task.run();
        syncThread.remove();
        return true;
    }

    /** Changes the bytes behind the emulator's back, as a loss of power does. */
    public void revert(long offset, byte[] data) throws IOException {
        memory.write(offset, data);
    }

    public void failNextWrite(boolean fail) {
        failNextWrite = fail;
    }

    public long epoch() {
        return storage.owner().epoch();
    }

    public long ownersClaim() {
        return storage.owner().claimId();
    }
}
