package io.duedisk.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.Disk;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.Sizes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One frame of the client protocol or the device link. Arrays are shared, not copied. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface Message {
    int VERSION = 2;

    int MAX_TRANSFER_BYTES = Sizes.LARGEST_REQUEST_BYTES;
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

    /**
     * Accepts a connection. Only an admin can be welcomed by a daemon that has no disk yet.
     *
     * @param profile of the drive; empty if the disk's model says it all, and in version 1, where that must do
     */
    record Welcome(int version, @Nullable Disk disk, int headTrack, int maxInFlight, String profile)
            implements Message {
        public Welcome(int version, @Nullable Disk disk, int headTrack, int maxInFlight) {
            this(version, disk, headTrack, maxInFlight, "");
        }

        public Welcome describing(String drive) {
            return version >= 2 ? new Welcome(version, disk, headTrack, maxInFlight, drive) : this;
        }
    }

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

    /** Names the class of the connection's later calls. From version 2. */
    record SetClass(long id, String name) implements Call {}

    /** The daemon's answer. The body is a read's data, an admin command's JSON, or the reason for a failure. */
    record Answer(long id, Status status, boolean missed, long queuedNanos, long serviceNanos, byte[] body)
            implements Message {

        /** An answer to a call that has no deadline, and never reached the scheduler. */
        public static Answer immediate(long id, Status status, String text) {
            return new Answer(id, status, false, 0, 0, text.getBytes(UTF_8));
        }
    }

    /** One access, which the daemon asks of the emulator. */
    sealed interface DiskAccess extends Call {
        long offset();

        long length();

        /** When it starts, on the clock of the link's {@link Claim}. In version 1, the earliest that it may. */
        long startNanos();
    }

    record DiskRead(long id, long offset, long length, long startNanos) implements DiskAccess {}

    record DiskWrite(long id, long offset, long startNanos, byte[] data) implements DiskAccess {
        @Override
        public long length() {
            return data.length;
        }
    }

    record DiskZero(long id, long offset, long length, boolean keepAllocated) implements Call {}

    /** Its {@link Transfer} holds an {@link AllocationMap}. */
    record DiskMap(long id, long offset, long length) implements Call {}

    /** The daemon holds no writes and will send no more, so another may have the disk. */
    record Release(long id) implements Call {}

    /**
     * A daemon asks to own the disk.
     *
     * @param id the same in each repeat of a claim, and never 0
     * @param epoch under which it, or its buffer file, last owned this disk; 0 for never
     * @param hasBufferFile whether writes that it acknowledges outlive it
     * @param resumes whether it depends on still being in that epoch, as it has writes to replay or clients to serve
     * @param takeOver whether to displace an owner who may hold writes
     * @param originNanos the zero of its clock, by its {@link System#nanoTime}
     * @param sentNanos when it sent this, by the same
     */
    record Claim(
            long id,
            long epoch,
            boolean hasBufferFile,
            boolean resumes,
            boolean takeOver,
            long originNanos,
            long sentNanos)
            implements Message {}

    /** The disk is the daemon's. With {@code sharedClock}, the two read the same {@link System#nanoTime}. */
    record Grant(long epoch, int headTrack, boolean sharedClock) implements Message {}

    /** What a read found, or nothing for a write, which the emulator sends just before the access ends. */
    record Transfer(long id, byte[] data) implements Message {}

    /** The emulator's answer, at the instant when the access ends. */
    record Completion(long id, Status status, long timerLateNanos, String reason) implements Message {}
}
