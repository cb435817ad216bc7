package io.duedisk.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.Printable;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.EnumSet;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns bytes into {@link Message}s, of only those types that the connection expects at the moment. */
public final class MessageDecoder extends FrameDecoder {
    private static final int PREFIX_BYTES = 5;

    private Set<FrameType> expected;

    public MessageDecoder(FrameType first, FrameType... rest) {
        expected = EnumSet.of(first, rest);
    }

    public void expect(FrameType first, FrameType... rest) {
        expected = EnumSet.of(first, rest);
    }

    /** Expects these too, if the agreed version of the protocol has them. */
    public void expectAlso(int version, FrameType... types) {
        Stream.of(types).filter(type -> type.firstVersion() <= version).forEach(expected::add);
    }

    @Override
    protected @Nullable Header readHeader(ByteBuf in) {
        if (in.readableBytes() < PREFIX_BYTES) {
            return null;
        }
        int code = in.getUnsignedByte(in.readerIndex() + 4);
        FrameType type = FrameType.of(code);
        if (type == null || !expected.contains(type)) {
            throw new CorruptedFrameException("got a frame of type " + code + ", expected one of " + expected);
        }
        long length = in.getUnsignedInt(in.readerIndex());
        long least = 1L + type.fieldBytes;
        if (length < least || length > least + type.maxBodyBytes) {
            throw new CorruptedFrameException("got a " + type + " frame of " + length + " bytes, expected " + least
                    + (type.maxBodyBytes == 0 ? "" : " to " + (least + type.maxBodyBytes)));
        }
        if (in.readableBytes() < PREFIX_BYTES + type.fieldBytes) {
            return null;
        }
        in.skipBytes(PREFIX_BYTES);
        int bodyBytes = (int) (length - least);
        return switch (type) {
            case HELLO -> hello(in, bodyBytes);
            case WELCOME, REAL_WELCOME -> welcome(in, bodyBytes, type == FrameType.REAL_WELCOME);
            case GOODBYE -> goodbye(in, bodyBytes);
            case READ -> read(in);
            case WRITE -> write(in, bodyBytes);
            case FLUSH -> Header.alone(new Message.Flush(in.readLong()), 0);
            case TIMED_FLUSH -> Header.alone(new Message.TimedFlush(in.readLong(), budget(in)), 0);
            case PRIORITY ->
                Header.alone(new Message.SetPriority(in.readLong(), oneOf(in, "priority", Priority.values())), 0);
            case PING -> Header.alone(new Message.Ping(in.readLong()), 0);
            case ADMIN -> idAndText(in, bodyBytes, Message.Admin::new);
            case CLASS -> idAndText(in, bodyBytes, Message.SetClass::new);
            case ANSWER -> answer(in, bodyBytes);
            case DISK_READ -> diskRead(in);
            case DISK_WRITE -> diskWrite(in, bodyBytes);
            case COMMAND -> command(in, bodyBytes);
            case TRANSFER -> transfer(in, bodyBytes);
            case COMPLETION, REPORT -> completion(in, bodyBytes, type == FrameType.REPORT);
            case CLAIM -> Header.alone(claim(in), 0);
            case GRANT -> Header.alone(new Message.Grant(in.readLong(), in.readInt(), flag(in)), 0);
            case DISK_ZERO ->
                Header.alone(new Message.DiskZero(in.readLong(), in.readLong(), in.readLong(), flag(in)), 0);
            case DISK_MAP -> Header.alone(new Message.DiskMap(in.readLong(), in.readLong(), in.readLong()), 0);
            case RELEASE -> Header.alone(new Message.Release(in.readLong()), 0);
        };
    }

    private static Header hello(ByteBuf in, int bodyBytes) {
        int magic = in.readInt();
        if (magic != FrameType.MAGIC) {
            throw new CorruptedFrameException("got magic %08x, expected %08x".formatted(magic, FrameType.MAGIC));
        }
        int version = in.readUnsignedShort();
        Message.Role role = oneOf(in, "role", Message.Role.values());
        return Header.withBody(bodyBytes, token -> new Message.Hello(version, role, token));
    }

    private static Header welcome(ByteBuf in, int bodyBytes, boolean isReal) {
        int version = in.readUnsignedShort();
        int flags = in.readUnsignedByte();
        UUID id = new UUID(in.readLong(), in.readLong());
        int tracks = in.readInt();
        int trackBytes = in.readInt();
        long seekFactorNanos = in.readLong();
        long diskConstantNanos = in.readLong();
        int headTrack = in.readInt();
        int maxInFlight = in.readInt();
        long sizeBytes = isReal ? in.readLong() : (long) tracks * trackBytes;
        if ((flags & FrameType.HAS_DISK) == 0) {
            return Header.withBody(bodyBytes, none -> new Message.Welcome(version, null, 0, maxInFlight));
        }
        if (headTrack < 0 || headTrack >= tracks) {
            throw new CorruptedFrameException("got a head on track " + headTrack + " of " + tracks);
        }
        try {
            DiskModel model = new DiskModel(tracks, trackBytes, seekFactorNanos, diskConstantNanos, sizeBytes);
            Disk disk = new Disk(id, model, (flags & FrameType.PERSISTENT) != 0);
            Message.Welcome bare = new Message.Welcome(version, disk, headTrack, maxInFlight);
            return Header.withBody(
                    bodyBytes,
                    text -> isReal ? ofRealDisk(bare, flags, text) : bare.describing(new String(text, UTF_8)));
        } catch (IllegalArgumentException e) {
            throw new CorruptedFrameException("got an impossible disk: " + e.getMessage());
        }
    }

    private static Message.Welcome ofRealDisk(Message.Welcome bare, int flags, byte[] text) {
        String[] nameAndProfile = new String(text, UTF_8).split("\n", 2);
        if (nameAndProfile.length < 2) {
            throw new CorruptedFrameException("got a real disk without a profile");
        }
        RealDisk real = new RealDisk(
                Printable.line(nameAndProfile[0]),
                (flags & FrameType.READ_ONLY) != 0,
                (flags & FrameType.TRIMS) != 0,
                (flags & FrameType.OWN_PROFILE) != 0);
        return bare.ofRealDisk(real, nameAndProfile[1]);
    }

    private static Header goodbye(ByteBuf in, int bodyBytes) {
        Status status = Status.of(in.readUnsignedByte());
        return Header.withBody(bodyBytes, text -> new Message.Goodbye(status, reason(text)));
    }

    private static Header read(ByteBuf in) {
        Message.Read read = new Message.Read(in.readLong(), in.readLong(), in.readUnsignedInt(), budget(in), flag(in));
        // An oversized read will be refused, so it holds nothing.
        return Header.alone(read, read.length() <= Message.MAX_TRANSFER_BYTES ? read.length() : 0);
    }

    private static Header write(ByteBuf in, int bodyBytes) {
        long id = in.readLong();
        long offset = in.readLong();
        long budgetNanos = budget(in);
        boolean durable = flag(in);
        return new Header(
                bodyBytes,
                true,
                bodyBytes,
                offset,
                bodyBytes,
                false,
                data -> new Message.Write(id, offset, budgetNanos, durable, data));
    }

    private static Header idAndText(ByteBuf in, int bodyBytes, BiFunction<Long, String, Message> message) {
        long id = in.readLong();
        return Header.withBody(bodyBytes, text -> message.apply(id, new String(text, UTF_8)));
    }

    private static Header answer(ByteBuf in, int bodyBytes) {
        long id = in.readLong();
        Status status = Status.of(in.readUnsignedByte());
        boolean missed = flag(in);
        long queuedNanos = in.readLong();
        long serviceNanos = in.readLong();
        return Header.withBody(
                bodyBytes, body -> new Message.Answer(id, status, missed, queuedNanos, serviceNanos, body));
    }

    private static Header diskRead(ByteBuf in) {
        return Header.alone(new Message.DiskRead(in.readLong(), in.readLong(), in.readUnsignedInt(), in.readLong()), 0);
    }

    private static Header diskWrite(ByteBuf in, int bodyBytes) {
        long id = in.readLong();
        long offset = in.readLong();
        long startNanos = in.readLong();
        return Header.withBody(bodyBytes, data -> new Message.DiskWrite(id, offset, startNanos, data));
    }

    private static Header command(ByteBuf in, int bodyBytes) {
        long id = in.readLong();
        Message.DiskCommand.Kind kind = oneOf(in, "command", Message.DiskCommand.Kind.values());
        long offset = in.readLong();
        int length = in.readInt();
        long startNanos = in.readLong();
        boolean highPriority = flag(in);
        long limitNanos = budget(in);
        int depth = in.readUnsignedShort();
        boolean writeCache = flag(in);
        if (depth < 1 || depth > Message.MAX_QUEUE_DEPTH) {
            throw new CorruptedFrameException(
                    "got a queue depth of " + depth + ", expected 1 to " + Message.MAX_QUEUE_DEPTH);
        }
        int dataBytes = kind == Message.DiskCommand.Kind.WRITE ? length : 0;
        if (bodyBytes != dataBytes) {
            throw new CorruptedFrameException("got a command with " + bodyBytes + " bytes, expected " + dataBytes);
        }
        return Header.withBody(
                bodyBytes,
                data -> new Message.DiskCommand(
                        id, kind, offset, length, startNanos, highPriority, limitNanos, depth, writeCache, data));
    }

    private static Header transfer(ByteBuf in, int bodyBytes) {
        long id = in.readLong();
        return Header.withBody(bodyBytes, data -> new Message.Transfer(id, data));
    }

    private static Header completion(ByteBuf in, int bodyBytes, boolean hasReport) {
        long id = in.readLong();
        Status status = Status.of(in.readUnsignedByte());
        long timerLateNanos = in.readLong();
        DriveReport report = hasReport ? DriveReport.read(in) : null;
        return Header.withBody(
                bodyBytes, text -> new Message.Completion(id, status, timerLateNanos, reason(text), report));
    }

    private static Message.Claim claim(ByteBuf in) {
        return new Message.Claim(
                in.readLong(), in.readLong(), flag(in), flag(in), flag(in), in.readLong(), in.readLong());
    }

    private static String reason(byte[] text) {
        return text.length == 0 ? "" : Printable.line(new String(text, UTF_8));
    }

    private static long budget(ByteBuf in) {
        long nanos = in.readLong();
        if (nanos < Message.NO_DEADLINE) {
            throw new CorruptedFrameException("got a budget of " + nanos + " ns, expected 0 or more, or -1 for none");
        }
        return nanos;
    }

    private static <T> T oneOf(ByteBuf in, String what, T[] byCode) {
        int code = in.readUnsignedByte();
        if (code >= byCode.length) {
            throw new CorruptedFrameException("got " + what + " " + code + ", expected 0 to " + (byCode.length - 1));
        }
        return byCode[code];
    }

    private static boolean flag(ByteBuf in) {
        int flags = in.readUnsignedByte();
        if (flags > 1) {
            throw new CorruptedFrameException("got flags " + flags + ", expected 0 or 1");
        }
        return flags == 1;
    }
}
