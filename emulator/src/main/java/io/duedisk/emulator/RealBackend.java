package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.disk.Status;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.RealDiskMechanics;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.RealDisk;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutorService;

/** A block device or a file, at its own speed. Each command in flight has a thread, which blocks in the system call. */
final class RealBackend implements Backend {
    private static final String TYPICAL_DRIVE = "nearline-8tb";
    private static final int CLOSING_SECONDS = 5;

    private final CommandTimer timer = new CommandTimer();
    private final RealStorage storage;
    private final RealDiskMechanics mechanics;
    private final RealDisk description;
    private final SectorQueue queue;
    private final ExecutorService threads;
    private final BusyPoll busyPoll;

    private RealBackend(RealDevice device, RealDiskConfig config, ExecutorService threads, BusyPoll busyPoll)
            throws IOException {
        this.threads = threads;
        this.busyPoll = busyPoll;
        mechanics =
                RealDiskMechanics.of(config.profile().orElseGet(() -> Profiles.load(TYPICAL_DRIVE)), device.sizeBytes);
        storage = new RealStorage(device, mechanics.layout(), config);
        description = new RealDisk(
                Printable.line(device.path.toString()),
                !config.writable(),
                device.trims(),
                config.profile().isPresent());
        queue = new SectorQueue(device.sectorBytes, RealDiskMechanics.MOST_COMMANDS);
    }

    /** It takes {@code threads} over, which must have one for every task. */
    static RealBackend open(RealDiskConfig config, ExecutorService threads, BusyPoll busyPoll) throws IOException {
        RealDevice device = RealDevice.open(config.path(), config.writable());
        try {
            return new RealBackend(device, config, threads, busyPoll);
        } catch (IOException | RuntimeException e) {
            device.close();
            throw e;
        }
    }

    @Override
    public Storage storage() {
        return storage;
    }

    @Override
    public Message.Welcome welcome(int version, int mostCalls) throws Refusal {
        if (version < FrameType.REAL_WELCOME.firstVersion()) {
            throw new Refusal(
                    Status.PROTOCOL_ERROR,
                    "this is a real disk, which a daemon of an earlier release cannot serve; upgrade the daemon");
        }
        return new Message.Welcome(version, storage.disk(), 0, mostCalls).ofRealDisk(description, mechanics.profile());
    }

    @Override
    public int headTrack() {
        return 0;
    }

    @Override
    public boolean isQuiet() {
        return !queue.holdsWrites();
    }

    @Override
    public Session open(StorageOperations operations, LinkClock linkClock, EventLoop loop) {
        return new RealSession(operations, queue, timer, threads, loop, linkClock, busyPoll);
    }

    /** A descriptor must not be closed under a command, as its number could then come to mean another file. */
    @Override
    public void close() throws IOException {
        threads.shutdown();
        try {
            if (!threads.awaitTermination(CLOSING_SECONDS, SECONDS)) {
                throw new IOException(description.name() + " has not answered its last commands, and was not flushed");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException(description.name() + " was not flushed");
        }
        storage.close();
    }
}
