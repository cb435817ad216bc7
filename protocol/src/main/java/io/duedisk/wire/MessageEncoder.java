package io.duedisk.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.duedisk.disk.Disk;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.MessageToMessageEncoder;
import java.util.List;

/** Turns {@link Message}s into frames. */
public final class MessageEncoder extends MessageToMessageEncoder<Message> {
    private static final byte[] NO_BODY = {};

    public MessageEncoder() {
        super(Message.class);
    }

    @Override
    protected void encode(ChannelHandlerContext ctx, Message message, List<Object> out) {
        out.add(encode(ctx.alloc(), message));
    }

    public static ByteBuf encode(ByteBufAllocator memory, Message message) {
        if (message instanceof Message.Read m) {
            return start(memory, FrameType.READ, NO_BODY)
                    .writeLong(m.id())
                    .writeLong(m.offset())
                    .writeInt((int) m.length())
                    .writeLong(m.budgetNanos())
                    .writeBoolean(m.dropIfLate());
        } else if (message instanceof Message.Write m) {
            return start(memory, FrameType.WRITE, m.data())
                    .writeLong(m.id())
                    .writeLong(m.offset())
                    .writeLong(m.budgetNanos())
                    .writeBoolean(m.durable())
                    .writeBytes(m.data());
        } else if (message instanceof Message.Answer m) {
            return start(memory, FrameType.ANSWER, m.body())
                    .writeLong(m.id())
                    .writeByte(m.status().code())
                    .writeBoolean(m.missed())
                    .writeLong(m.queuedNanos())
                    .writeLong(m.serviceNanos())
                    .writeBytes(m.body());
        } else if (message instanceof Message.DiskCommand m) {
            return start(memory, FrameType.COMMAND, m.data())
                    .writeLong(m.id())
                    .writeByte(codeOf(m.kind()))
                    .writeLong(m.offset())
                    .writeInt(m.length())
                    .writeLong(m.startNanos())
                    .writeBoolean(m.highPriority())
                    .writeLong(m.limitNanos())
                    .writeShort(m.queueDepth())
                    .writeBoolean(m.writeCache())
                    .writeBytes(m.data());
        } else if (message instanceof Message.DiskRead m) {
            return start(memory, FrameType.DISK_READ, NO_BODY)
                    .writeLong(m.id())
                    .writeLong(m.offset())
                    .writeInt((int) m.length())
                    .writeLong(m.startNanos());
        } else if (message instanceof Message.DiskWrite m) {
            return start(memory, FrameType.DISK_WRITE, m.data())
                    .writeLong(m.id())
                    .writeLong(m.offset())
                    .writeLong(m.startNanos())
                    .writeBytes(m.data());
        } else if (message instanceof Message.Transfer m) {
            return start(memory, FrameType.TRANSFER, m.data()).writeLong(m.id()).writeBytes(m.data());
        } else if (message instanceof Message.Completion m) {
            return completion(memory, m);
        } else if (message instanceof Message.Flush m) {
            return start(memory, FrameType.FLUSH, NO_BODY).writeLong(m.id());
        } else if (message instanceof Message.TimedFlush m) {
            return start(memory, FrameType.TIMED_FLUSH, NO_BODY)
                    .writeLong(m.id())
                    .writeLong(m.budgetNanos());
        } else if (message instanceof Message.Ping m) {
            return start(memory, FrameType.PING, NO_BODY).writeLong(m.id());
        }
        return encodeRare(memory, message);
    }

    private static ByteBuf encodeRare(ByteBufAllocator memory, Message message) {
        if (message instanceof Message.DiskZero m) {
            return start(memory, FrameType.DISK_ZERO, NO_BODY)
                    .writeLong(m.id())
                    .writeLong(m.offset())
                    .writeLong(m.length())
                    .writeBoolean(m.keepAllocated());
        } else if (message instanceof Message.DiskMap m) {
            return start(memory, FrameType.DISK_MAP, NO_BODY)
                    .writeLong(m.id())
                    .writeLong(m.offset())
                    .writeLong(m.length());
        } else if (message instanceof Message.Release m) {
            return start(memory, FrameType.RELEASE, NO_BODY).writeLong(m.id());
        } else if (message instanceof Message.Claim m) {
            return start(memory, FrameType.CLAIM, NO_BODY)
                    .writeLong(m.id())
                    .writeLong(m.epoch())
                    .writeBoolean(m.hasBufferFile())
                    .writeBoolean(m.resumes())
                    .writeBoolean(m.takeOver())
                    .writeLong(m.originNanos())
                    .writeLong(m.sentNanos());
        } else if (message instanceof Message.Grant m) {
            return start(memory, FrameType.GRANT, NO_BODY)
                    .writeLong(m.epoch())
                    .writeInt(m.headTrack())
                    .writeBoolean(m.sharedClock());
        } else if (message instanceof Message.Admin m) {
            byte[] text = m.command().getBytes(UTF_8);
            return start(memory, FrameType.ADMIN, text).writeLong(m.id()).writeBytes(text);
        } else if (message instanceof Message.SetClass m) {
            byte[] text = m.name().getBytes(UTF_8);
            return start(memory, FrameType.CLASS, text).writeLong(m.id()).writeBytes(text);
        } else if (message instanceof Message.SetPriority m) {
            return start(memory, FrameType.PRIORITY, NO_BODY).writeLong(m.id()).writeByte(codeOf(m.priority()));
        } else if (message instanceof Message.Hello m) {
            return start(memory, FrameType.HELLO, m.token())
                    .writeInt(FrameType.MAGIC)
                    .writeShort(m.version())
                    .writeByte(codeOf(m.role()))
                    .writeBytes(m.token());
        } else if (message instanceof Message.Goodbye m) {
            byte[] text = m.reason().getBytes(UTF_8);
            return start(memory, FrameType.GOODBYE, text)
                    .writeByte(m.status().code())
                    .writeBytes(text);
        }
        return welcome(memory, (Message.Welcome) message);
    }

    private static ByteBuf completion(ByteBufAllocator memory, Message.Completion completion) {
        byte[] text = completion.reason().getBytes(UTF_8);
        DriveReport report = completion.report();
        ByteBuf out = start(memory, report == null ? FrameType.COMPLETION : FrameType.REPORT, text)
                .writeLong(completion.id())
                .writeByte(completion.status().code())
                .writeLong(completion.timerLateNanos());
        if (report != null) {
            report.write(out);
        }
        return out.writeBytes(text);
    }

    @SuppressWarnings("EnumOrdinal") // CodecTest pins each number.
    private static int codeOf(Enum<?> value) {
        return value.ordinal();
    }

    private static ByteBuf welcome(ByteBufAllocator memory, Message.Welcome welcome) {
        RealDisk real = welcome.real();
        byte[] text = ((real == null ? "" : real.name() + "\n") + welcome.profile()).getBytes(UTF_8);
        ByteBuf out = start(memory, real == null ? FrameType.WELCOME : FrameType.REAL_WELCOME, text)
                .writeShort(welcome.version());
        Disk disk = welcome.disk();
        if (disk == null) {
            out.writeZero(41);
        } else {
            out.writeByte(FrameType.HAS_DISK
                            | (disk.persistent() ? FrameType.PERSISTENT : 0)
                            | (real == null ? 0 : flagsOf(real)))
                    .writeLong(disk.id().getMostSignificantBits())
                    .writeLong(disk.id().getLeastSignificantBits())
                    .writeInt(disk.model().tracks())
                    .writeInt(disk.model().trackBytes())
                    .writeLong(disk.model().seekFactorNanos())
                    .writeLong(disk.model().diskConstantNanos());
        }
        out.writeInt(welcome.headTrack()).writeInt(welcome.maxInFlight());
        if (real != null) {
            out.writeLong(requireNonNull(disk).model().sizeBytes());
        }
        return out.writeBytes(text);
    }

    private static int flagsOf(RealDisk real) {
        return (real.readOnly() ? FrameType.READ_ONLY : 0)
                | (real.trims() ? FrameType.TRIMS : 0)
                | (real.hasOwnProfile() ? FrameType.OWN_PROFILE : 0);
    }

    private static ByteBuf start(ByteBufAllocator memory, FrameType type, byte[] body) {
        int length = 1 + type.fieldBytes + body.length;
        return memory.ioBuffer(Integer.BYTES + length).writeInt(length).writeByte(type.code);
    }
}
