package io.duedisk.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.Sizes;
import org.jspecify.annotations.Nullable;

/** One frame of the client protocol or the device link. Arrays are shared, not copied. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface Message {
    int VERSION = 4;
    int MAX_QUEUE_DEPTH = 256;

    int MAX_TRANSFER_BYTES = Sizes.LARGEST_REQUEST_BYTES;
    long NO_DEADLINE = -1;

    /** What a connection is for, in the order of the numbers on the wire. */
    enum Role {
        CLIENT,
        ADMIN,
        DEVICE
    }

    /** Opens a connection, with the highest version that the sender speaks. */
    record Hello(int version, Role role, byte[] token) implements Message {}

    /**
     * Accepts a connection. Only an admin can be welcomed by a daemon that has no disk yet.
     *
     * @param profile of the drive; empty if the disk's model says it all, and in version 1, where that must do
     * @param real null for an emulated disk
     */
    record Welcome(
            int version,
            @Nullable Disk disk,
            int headTrack,
            int maxInFlight,
            String profile,
            @Nullable RealDisk real) implements Message {
        public Welcome(int version, @Nullable Disk disk, int headTrack, int maxInFlight) {
            this(version, disk, headTrack, maxInFlight, "", null);
        }

        public Welcome describing(String drive) {
            return version >= 2 ? new Welcome(version, disk, headTrack, maxInFlight, drive, null) : this;
        }

        /** A client of an earlier version knows only disks of whole tracks, so it is shown no more than those. */
        public Welcome ofRealDisk(RealDisk device, String drive) {
            if (disk == null || version >= FrameType.REAL_WELCOME.firstVersion()) {
                return new Welcome(version, disk, 0, maxInFlight, drive, device);
            }
            DiskModel all = disk.model();
            int trackBytes = (int) Math.min(all.trackBytes(), all.sizeBytes());
            DiskModel whole = new DiskModel(
                    (int) (all.sizeBytes() / trackBytes), trackBytes, all.seekFactorNanos(), all.diskConstantNanos());
            return new Welcome(version, new Disk(disk.id(), whole, disk.persistent()), 0, maxInFlight);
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

    /** A flush with a deadline. From version 3. */
    record TimedFlush(long id, long budgetNanos) implements Call {}

    record Ping(long id) implements Call {}

    record Admin(long id, String command) implements Call {}

    /** Names the class of the connection's later calls. From version 2. */
    record SetClass(long id, String name) implements Call {}

    /** Sets the I/O priority of the connection's later calls. From version 3. */
    record SetPriority(long id, Priority priority) implements Call {}

    /** The daemon's answer. The body is a read's data, an admin command's JSON, or the reason for a failure. */
    record Answer(long id, Status status, boolean missed, long queuedNanos, long serviceNanos, byte[] body)
            implements Message {

        /** An answer to a call that has no deadline, and never reached the scheduler. */
        public static Answer immediate(long id, Status status, String text) {
            return new Answer(id, status, false, 0, 0, text.getBytes(UTF_8));
        }
    }

    /**
     * A read, a write or a flush for the drive, with the hints and the mode that it is to be served under. From version 3.
     *
     * @param startNanos the earliest that it may start, on the clock of the link's {@link Claim}
     * @param limitNanos its duration limit, or {@link #NO_DEADLINE}
     * @param data empty unless it is a write
     */
    record DiskCommand(
            long id,
            Kind kind,
            long offset,
            int length,
            long startNanos,
            boolean highPriority,
            long limitNanos,
            int queueDepth,
            boolean writeCache,
            byte[] data)
            implements Call {
        /** In the order of their numbers on the wire. */
        public enum Kind {
            READ,
            WRITE,
            FLUSH
        }

        /** The command that a call of versions 1 and 2 stands for: no hints, no queue and no write cache. */
        public static DiskCommand plain(long id, Kind kind, long offset, int length, long startNanos, byte... data) {
            return new DiskCommand(id, kind, offset, length, startNanos, false, NO_DEADLINE, 1, false, data);
        }
    }

    /** Of versions 1 and 2, as is {@link DiskWrite}. In version 1, the start is on the sender's {@link System#nanoTime}. */
    record DiskRead(long id, long offset, long length, long startNanos) implements Call {}

    record DiskWrite(long id, long offset, long startNanos, byte[] data) implements Call {}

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

    /**
     * The emulator's answer, at the instant when the access ends.
     *
     * @param report present from version 3
     */
    record Completion(
            long id,
            Status status,
            long timerLateNanos,
            String reason,
            @Nullable DriveReport report) implements Message {
        public Completion(long id, Status status, long timerLateNanos, String reason) {
            this(id, status, timerLateNanos, reason, null);
        }
    }
}
