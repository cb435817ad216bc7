package io.duedisk.emulator;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.AllocationMap;
import io.duedisk.wire.Message;
import io.duedisk.wire.Message.DiskCommand.Kind;
import java.io.IOException;
import java.util.stream.LongStream;

/** Carries out a link's calls on the storage. The {@link Backend} says on which thread, and when to answer. */
final class StorageOperations {
    @SuppressWarnings("ArrayRecordComponent")
    record Outcome(Status status, byte[] data, String reason) {}

    private static final byte[] NO_BYTES = {};

    private static final Outcome OUT_OF_RANGE = new Outcome(
            Status.OUT_OF_RANGE, NO_BYTES, "a call must lie within the disk, and an access within one track");

    /** Each costs a system call, and a client asks again from where a map stops. */
    private static final int MOST_EXTENTS = 256;

    private final Storage storage;
    private final DiskModel layout;
    private final Fence fence;

    StorageOperations(Storage storage, Fence fence) {
        this.storage = storage;
        this.fence = fence;

        layout = storage.disk().model();
    }

    static boolean isFlush(Message.Call call) {
        return call instanceof Message.Flush
                || (call instanceof Message.DiskCommand command && command.kind() == Kind.FLUSH);
    }

    /** It blocks for as long as the storage takes. A release must be on the event loop, where the fence lives. */
    Outcome perform(Message.Call call) {
        if (!isInRange(call)) {
            return OUT_OF_RANGE;
        }
        try {
            return new Outcome(Status.OK, carryOut(call), "");
        } catch (IOException e) {
            Status status = e instanceof Storage.FullException ? Status.NO_SPACE : Status.IO_ERROR;
            return new Outcome(status, NO_BYTES, Printable.cause(e));
        }
    }

    private byte[] carryOut(Message.Call call) throws IOException {
        if (call instanceof Message.DiskCommand read && read.kind() == Kind.READ) {
            return storage.read(read.offset(), read.length());
        } else if (call instanceof Message.DiskMap map) {
            return map(map.offset(), map.offset() + map.length());
        } else if (call instanceof Message.DiskCommand write && write.kind() == Kind.WRITE) {
            storage.write(write.offset(), write.data());
        } else if (call instanceof Message.DiskZero zero && zero.keepAllocated()) {
            storage.write(zero.offset(), new byte[(int) zero.length()]);
        } else if (call instanceof Message.DiskZero zero) {
            storage.punch(zero.offset(), zero.length());
        } else if (isFlush(call)) {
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

    boolean isInRange(Message.Call call) {
        if (call instanceof Message.DiskCommand access && !isFlush(call)) {
            return layout.contains(access.offset(), access.length())
                    && layout.trackOf(access.offset()) == layout.trackOf(access.offset() + access.length() - 1);
        } else if (call instanceof Message.DiskZero zero) {
            return layout.contains(zero.offset(), zero.length())
                    && (!zero.keepAllocated() || zero.length() <= Message.MAX_TRANSFER_BYTES);
        }
        return !(call instanceof Message.DiskMap map) || layout.contains(map.offset(), map.length());
    }
}
