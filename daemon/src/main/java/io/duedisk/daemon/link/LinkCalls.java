package io.duedisk.daemon.link;

import io.duedisk.daemon.core.Access;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.wire.AllocationMap;
import io.duedisk.wire.Message;
import io.netty.handler.codec.CorruptedFrameException;
import org.jspecify.annotations.Nullable;

/** Turns accesses into the calls that one link's emulator understands, and checks its answers. */
final class LinkCalls {
    private final int version;
    private final DiskModel layout;
    private final long originNanos;
    private long nextId;

    /** How much of the zeroing in flight has been written. */
    private long zeroedBytes;

    LinkCalls(int version, DiskModel layout, long originNanos) {
        this.version = version;
        this.layout = layout;
        this.originNanos = originNanos;
    }

    Message.Call ping() {
        return new Message.Ping(nextId++);
    }

    Message.Call release() {
        return version == 1 ? ping() : new Message.Release(nextId++);
    }

    /** An emulator of version 1 knows nothing of holes, so it is sent real zeroes, a track at a time. */
    Message.Call nextFor(Access access) {
        long id = nextId++;
        long offset = access.offset();
        long startNanos = access.timing().startNanos() + (version == 1 ? originNanos : 0);
        return switch (access.kind()) {
            case READ -> new Message.DiskRead(id, offset, access.length(), startNanos);
            case WRITE -> new Message.DiskWrite(id, offset, startNanos, access.data());
            case SYNC -> new Message.Flush(id);
            case PUNCH, ZERO ->
                version == 1
                        ? writeZeroes(id, offset + zeroedBytes, offset + access.length())
                        : new Message.DiskZero(id, offset, access.length(), access.kind() == Access.Kind.ZERO);
            case MAP -> version == 1 ? new Message.Ping(id) : new Message.DiskMap(id, offset, access.length());
        };
    }

    private Message.Call writeZeroes(long id, long offset, long end) {
        return new Message.DiskWrite(id, offset, 0, new byte[layout.bytesOnTrack(offset, end)]);
    }

    /** The outcome of an access whose latest call has been answered, or null if it needs another. */
    byte @Nullable [] outcome(Access access, Message.Call call, Status status, byte[] data) {
        boolean more = false;
        if (status == Status.OK && call instanceof Message.DiskWrite write && access.kind() != Access.Kind.WRITE) {
            zeroedBytes += write.length();
            more = zeroedBytes < access.length();
        }
        if (more) {
            return null;
        }
        zeroedBytes = 0;
        if (status != Status.OK) {
            return data;
        } else if (call instanceof Message.DiskRead read && data.length != read.length()) {
            throw new CorruptedFrameException("got " + data.length + " bytes, expected " + read.length());
        } else if (call instanceof Message.DiskMap map && !AllocationMap.answers(data, map)) {
            throw new CorruptedFrameException("got a map that is not of the range asked for");
        }
        return call instanceof Message.Ping
                ? AllocationMap.encode(access.offset(), access.offset() + access.length())
                : data;
    }
}
