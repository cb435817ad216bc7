package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.AllocationMap;
import io.duedisk.wire.Message;
import java.io.IOException;
import java.util.stream.LongStream;

/** The arm over the storage. It moves an access's bytes at once, and says how long the access should appear to take. */
final class Drive {
    @SuppressWarnings("ArrayRecordComponent")
    record Outcome(Status status, Timing timing, byte[] data, String reason) {}

    private static final byte[] NO_BYTES = {};

    /** Each costs a system call, and a client asks again from where a map stops. */
    private static final int MOST_EXTENTS = 256;

    private final Storage storage;
    private final Mechanics mechanics;
    private final Fence fence;
    private DriveState state;

    Drive(Storage storage, Mechanics mechanics, Fence fence) {
        this.storage = storage;
        this.mechanics = mechanics;
        this.fence = fence;
        state = mechanics.restingAt(0);
    }

    Disk disk() {
        return storage.disk();
    }

    int headTrack() {
        return state.track();
    }

    /** Forgets all but the head's track, which is all that a new link is told. */
    void rest() {
        state = mechanics.restingAt(state.track());
    }

    Outcome perform(Message.Call call, long startNanos) {
        Timing timing = Timing.instant(state, startNanos);
        if (!isInRange(call)) {
            return new Outcome(
                    Status.OUT_OF_RANGE,
                    timing,
                    NO_BYTES,
                    "a call must lie within the disk, and an access within one track");
        }
        if (call instanceof Message.DiskAccess access) {
            boolean write = access instanceof Message.DiskWrite;
            timing = mechanics.access(state, startNanos, write, access.offset(), (int) access.length());
            state = timing.state();
        }
        try {
            return new Outcome(Status.OK, timing, carryOut(call), "");
        } catch (IOException e) {
            Status status = e instanceof Storage.FullException ? Status.NO_SPACE : Status.IO_ERROR;
            return new Outcome(status, timing, NO_BYTES, Printable.cause(e));
        }
    }

    private byte[] carryOut(Message.Call call) throws IOException {
        if (call instanceof Message.DiskRead read) {
            return storage.read(read.offset(), (int) read.length());
        } else if (call instanceof Message.DiskMap map) {
            return map(map.offset(), map.offset() + map.length());
        } else if (call instanceof Message.DiskWrite write) {
            storage.write(write.offset(), write.data());
        } else if (call instanceof Message.DiskZero zero && zero.keepAllocated()) {
            storage.write(zero.offset(), new byte[(int) zero.length()]);
        } else if (call instanceof Message.DiskZero zero) {
            storage.punch(zero.offset(), zero.length());
        } else if (call instanceof Message.Flush) {
            storage.sync();
        } else if (call instanceof Message.Release) {
            fence.release();
        } else {
            storage.check();
        }
        return NO_BYTES;
    }

    private byte[] map(long offset, long end) throws IOException {
        LongStream.Builder ends = LongStream.builder();
        long at = offset;
        for (int extent = 0; extent < MOST_EXTENTS && at < end; extent++) {
            at = extent % 2 == 0 ? storage.nextData(at, end) : storage.nextHole(at, end);
            ends.add(at);
        }
        return AllocationMap.encode(ends.build().toArray());
    }

    private boolean isInRange(Message.Call call) {
        DiskModel layout = mechanics.layout();
        if (call instanceof Message.DiskAccess access) {
            return layout.contains(access.offset(), access.length())
                    && layout.trackOf(access.offset()) == layout.trackOf(access.offset() + access.length() - 1);
        } else if (call instanceof Message.DiskZero zero) {
            return layout.contains(zero.offset(), zero.length())
                    && (!zero.keepAllocated() || zero.length() <= Message.MAX_TRANSFER_BYTES);
        }
        return !(call instanceof Message.DiskMap map) || layout.contains(map.offset(), map.length());
    }
}
