package io.duedisk.daemon.link;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Access;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.Command;
import io.duedisk.drive.model.DriveMode;
import io.duedisk.drive.model.DriveModel;
import io.duedisk.wire.Message;
import org.jspecify.annotations.Nullable;

/**
 * Versions 1 and 2: one call is in flight, and the emulator reports no timing, so a model here follows its drive. Version
 * 1 knows nothing of holes either: it is sent real zeroes, a track at a time, and a ping stands in for a map.
 */
final class SerialCalls implements LinkCalls {
    private final boolean versionOne;
    private final DiskModel layout;
    private final long originNanos;
    private final DriveModel<Access> model;
    private Timing timing;

    /** Of the zeroing in flight, in version 1. */
    private long zeroedBytes;

    SerialCalls(AttachedDisk disk, int headTrack, long originNanos) {
        versionOne = disk.version() == 1;
        layout = disk.layout();
        this.originNanos = versionOne ? originNanos : 0;
        model = new DriveModel<>(disk.mechanics(), headTrack);
        timing = Timing.instant(disk.mechanics().restingAt(headTrack), 0);
    }

    @Override
    public Message.Call callFor(long id, Access access) {
        timing = access.kind().movesArm() ? play(access) : Timing.instant(timing.state(), access.startNanos());
        long offset = access.offset();
        long startNanos = originNanos + timing.startNanos();
        return switch (access.kind()) {
            case READ -> new Message.DiskRead(id, offset, access.length(), startNanos);
            case WRITE -> new Message.DiskWrite(id, offset, startNanos, access.data());
            case SYNC -> new Message.Flush(id);
            case PUNCH, ZERO ->
                versionOne
                        ? new Message.DiskWrite(id, offset + zeroedBytes, 0, new byte[nextZeroes(access)])
                        : new Message.DiskZero(id, offset, access.length(), access.kind() == Access.Kind.ZERO);
            case MAP -> versionOne ? new Message.Ping(id) : new Message.DiskMap(id, offset, access.length());
        };
    }

    /** In the plain mode, even if the access was dispatched to an earlier link that had a queue. */
    private Timing play(Access access) {
        Command command = requireNonNull(access.command());
        model.submit(
                access,
                new Command(command.kind(), command.offset(), command.length(), DriveMode.PLAIN),
                access.startNanos());
        long endNanos = requireNonNull(model.peek()).timing().endNanos();
        return requireNonNull(model.poll(endNanos)).timing();
    }

    private int nextZeroes(Access zeroing) {
        return layout.bytesOnTrack(zeroing.offset() + zeroedBytes, zeroing.offset() + zeroing.length());
    }

    @Override
    public long blockingNanos() {
        return timing.serviceNanos();
    }

    @Override
    public @Nullable Timing timingOf(Access access, Message.Completion completion) {
        boolean zeroing = access.kind() == Access.Kind.PUNCH || access.kind() == Access.Kind.ZERO;
        if (versionOne && zeroing && completion.status() == Status.OK) {
            zeroedBytes += nextZeroes(access);
            if (zeroedBytes < access.length()) {
                return null;
            }
        }
        zeroedBytes = 0;
        return timing;
    }
}
