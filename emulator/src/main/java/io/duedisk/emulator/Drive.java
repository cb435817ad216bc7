package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.text.Printable;
import io.duedisk.wire.Message;
import java.io.IOException;

/** The head over the storage. It moves an access's bytes at once, and says how long the access should appear to take. */
final class Drive {
    /** What to answer, and how long after the access started. */
    @SuppressWarnings("ArrayRecordComponent")
    record Outcome(Status status, long nanos, byte[] data, String reason) {}

    private static final byte[] NO_BYTES = {};

    private final Storage storage;
    private final DiskModel model;
    private int headTrack;

    Drive(Storage storage) {
        this.storage = storage;
        this.model = storage.disk().model();
    }

    Disk disk() {
        return storage.disk();
    }

    int headTrack() {
        return headTrack;
    }

    Outcome perform(Message.Call call) {
        long nanos = 0;
        if (call instanceof Message.DiskAccess access) {
            if (!isOnOneTrack(access.offset(), access.length())) {
                return new Outcome(Status.OUT_OF_RANGE, 0, NO_BYTES, "an access must lie within one track of the disk");
            }
            nanos = seek(access.offset());
        }
        try {
            if (call instanceof Message.DiskRead read) {
                return new Outcome(Status.OK, nanos, storage.read(read.offset(), (int) read.length()), "");
            } else if (call instanceof Message.DiskWrite write) {
                storage.write(write.offset(), write.data());
            } else if (call instanceof Message.Flush) {
                storage.sync();
            }
            return new Outcome(Status.OK, nanos, NO_BYTES, "");
        } catch (IOException e) {
            return new Outcome(Status.IO_ERROR, nanos, NO_BYTES, Printable.cause(e));
        }
    }

    private boolean isOnOneTrack(long offset, long length) {
        return model.contains(offset, length) && model.trackOf(offset) == model.trackOf(offset + length - 1);
    }

    private long seek(long offset) {
        int from = headTrack;
        headTrack = model.trackOf(offset);
        return model.accessNanos(from, headTrack);
    }
}
