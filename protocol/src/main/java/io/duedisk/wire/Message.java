package io.duedisk.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.Disk;
import io.duedisk.disk.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One frame of the client protocol or the device link. Arrays are shared, not copied. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface Message {
    int VERSION = 1;
    int MAX_TRANSFER_BYTES = 32 * 1024 * 1024;
    long NO_DEADLINE = -1;

    /** What a connection is for. */
    enum Role {
        CLIENT,
        ADMIN,
        DEVICE;

        /** Each at the index of its number on the wire. */
        static final List<Role> BY_CODE = List.of(CLIENT, ADMIN, DEVICE);
    }

    /** Opens a connection, with the highest version that the sender speaks. */
    record Hello(int version, Role role, byte[] token) implements Message {}

    /** Accepts a connection. Only an admin can be welcomed by a daemon that has no disk yet. */
    record Welcome(int version, @Nullable Disk disk, int headTrack, int maxInFlight) implements Message {}

    /** Says why the sender is about to close the connection. */
    record Goodbye(Status status, String reason) implements Message {}

    /** Gets one answer with the same id. */
    sealed interface Call extends Message {
        long id();
    }

    record Read(long id, long offset, long length, long budgetNanos, boolean dropIfLate) implements Call {}

    record Write(long id, long offset, long budgetNanos, boolean durable, byte[] data) implements Call {}

    record Flush(long id) implements Call {}

    record Ping(long id) implements Call {}

    record Admin(long id, String command) implements Call {}

    /** The daemon's answer. The body is a read's data, an admin command's JSON, or the reason for a failure. */
    record Answer(long id, Status status, boolean missed, long queuedNanos, long serviceNanos, byte[] body)
            implements Message {

        /** An answer to a call that has no deadline, and never met the scheduler. */
        public static Answer immediate(long id, Status status, String text) {
            return new Answer(id, status, false, 0, 0, text.getBytes(UTF_8));
        }
    }

    /** One access, which the daemon asks of the emulator. */
    sealed interface DiskAccess extends Call {
        long offset();

        long length();

        /** The earliest that it may count as having started, by the daemon's {@link System#nanoTime}. */
        long startNanos();
    }

    record DiskRead(long id, long offset, long length, long startNanos) implements DiskAccess {}

    record DiskWrite(long id, long offset, long startNanos, byte[] data) implements DiskAccess {
        @Override
        public long length() {
            return data.length;
        }
    }

    /** What a read found, or nothing for a write, which the emulator sends just before the access ends. */
    record Transfer(long id, byte[] data) implements Message {}

    /** The emulator's answer, at the instant when the access ends. */
    record Completion(long id, Status status, long timerLateNanos, String reason) implements Message {}
}
