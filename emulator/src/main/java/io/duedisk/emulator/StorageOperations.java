package io.duedisk.emulator;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.AllocationMap;
import io.duedisk.wire.Message;
import io.duedisk.wire.Message.DiskCommand.Kind;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Carries out a link's calls on the storage. This takes no modelled time; {@link TimedDrive} says when to answer. */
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
    private final Executor syncThread;

    StorageOperations(Storage storage, Fence fence, Executor syncThread) {
        this.storage = storage;
        this.fence = fence;
        this.syncThread = syncThread;
        layout = storage.disk().model();
    }

    /**
     * Gives {@code done} the outcome, on {@code loop}. Bytes move before this returns, and so in the order of the calls. A
     * sync runs on another thread, so that it delays no other call; a ping waits behind it, which is how a daemon notices that it hangs.
     */
    void perform(Message.Call call, Executor loop, Consumer<Outcome> done) {
        if (call instanceof Message.Ping || isFlush(call)) {
            CompletableFuture.supplyAsync(() -> attempt(call), syncThread).thenAcceptAsync(done, loop);
        } else {
            done.accept(isInRange(call) ? attempt(call) : OUT_OF_RANGE);
        }
    }

    private static boolean isFlush(Message.Call call) {
        return call instanceof Message.Flush
                || (call instanceof Message.DiskCommand command && command.kind() == Kind.FLUSH);
    }

    private Outcome attempt(Message.Call call) {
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
