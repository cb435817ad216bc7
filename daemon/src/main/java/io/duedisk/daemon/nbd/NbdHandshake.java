package io.duedisk.daemon.nbd;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.disk.Disk;
import io.duedisk.net.Greeter;
import io.duedisk.net.Listener;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Durations;
import io.duedisk.text.Printable;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.CorruptedFrameException;
import java.nio.ByteBuffer;

/**
 * The server's side of option haggling. The export's name sets the connection's read deadline: a duration, {@code none},
 * or the empty name for the default. It stays last in the pipeline, to close the connection on any error.
 */
public final class NbdHandshake extends ChannelInboundHandlerAdapter {
    private static final long SERVER_MAGIC = 0x4e42444d41474943L;
    private static final long REPLY_MAGIC = 0x3e889045565a9L;
    static final int FIXED_NEWSTYLE = 1;
    private static final int NO_ZEROES = 2;

    /** HAS_FLAGS, SEND_FLUSH, SEND_FUA, ROTATIONAL, SEND_WRITE_ZEROES and CAN_MULTI_CONN. */
    private static final int TRANSMISSION_FLAGS = 1 | 1 << 2 | 1 << 3 | 1 << 4 | 1 << 6 | 1 << 8;

    static final int OPT_EXPORT_NAME = 1;
    private static final int OPT_ABORT = 2;
    private static final int OPT_LIST = 3;
    private static final int OPT_INFO = 6;
    private static final int OPT_GO = 7;

    private static final int REP_ACK = 1;
    private static final int REP_SERVER = 2;
    private static final int REP_INFO = 3;
    private static final int ERR_UNSUP = 1 << 31 | 1;
    private static final int ERR_POLICY = 1 << 31 | 2;
    private static final int ERR_INVALID = 1 << 31 | 3;
    private static final int ERR_UNKNOWN = 1 << 31 | 6;
    private static final int ERR_SHUTDOWN = 1 << 31 | 7;
    private static final int ERR_TOO_BIG = 1 << 31 | 9;

    private static final short INFO_EXPORT = 0;
    private static final short INFO_BLOCK_SIZE = 3;
    private static final int PREFERRED_BLOCK_BYTES = 4096;
    private static final int EXPORT_NAME_PADDING_BYTES = 124;

    /** Real clients send under ten. This bounds the replies that one can leave unread. */
    private static final int MOST_OPTIONS = 64;

    private record Export(long sizeBytes, long readBudgetNanos) {}

    /** An option that is answered with an error, after which haggling goes on. */
    private static final class Refusal extends Exception {
        private static final long serialVersionUID = 1L;

        final int error;

        Refusal(int error, String reason) {
            super(reason);
            this.error = error;
        }
    }

    private final NbdDecoder decoder = new NbdDecoder();
    private final Channel channel;
    private final Engine engine;
    private final Intake intake;
    private final long defaultBudgetNanos;
    private boolean omitPadding;
    private int options;

    private NbdHandshake(Channel channel, Engine engine, Intake intake, long defaultBudgetNanos) {
        this.channel = channel;
        this.engine = engine;
        this.intake = intake;
        this.defaultBudgetNanos = defaultBudgetNanos;
    }

    /** Greets a new connection. */
    public static void start(Channel channel, Engine engine, Intake intake, long defaultBudgetNanos) {
        NbdHandshake handshake = new NbdHandshake(channel, engine, intake, defaultBudgetNanos);
        // A client may close its half straight after DISC, and what it sent before must still be served.
        channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        channel.pipeline().addLast(handshake.decoder, handshake);
        channel.writeAndFlush(Unpooled.buffer()
                .writeLong(SERVER_MAGIC)
                .writeLong(NbdDecoder.OPTION_MAGIC)
                .writeShort(FIXED_NEWSTYLE | NO_ZEROES));
    }

    /** Reads a deadline as {@code --nbd-deadline} and export names give it. */
    public static long parseBudget(String text) {
        return text.equalsIgnoreCase("none") ? Request.NEVER : Durations.parseNanos(text);
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (message instanceof NbdDecoder.ClientFlags flags) {
            if ((flags.bits() & ~(FIXED_NEWSTYLE | NO_ZEROES)) != 0) {
                throw new CorruptedFrameException("got unknown NBD client flags " + flags.bits());
            }
            omitPadding = (flags.bits() & NO_ZEROES) != 0;
        } else if (message instanceof NbdDecoder.HandshakeOption option && channel.isActive()) {
            if (++options > MOST_OPTIONS) {
                throw new CorruptedFrameException("got more than " + MOST_OPTIONS + " NBD options");
            }
            try {
                answer(ctx, option);
            } catch (Refusal refusal) {
                refuse(option.code(), refusal);
            }
        }
    }

    private void answer(ChannelHandlerContext ctx, NbdDecoder.HandshakeOption option) throws Refusal {
        switch (option.code()) {
            case OPT_EXPORT_NAME -> {
                Export export = find(new String(data(option), UTF_8));
                channel.writeAndFlush(Unpooled.buffer()
                        .writeLong(export.sizeBytes)
                        .writeShort(TRANSMISSION_FLAGS)
                        .writeZero(omitPadding ? 0 : EXPORT_NAME_PADDING_BYTES));
                transmit(ctx, export);
            }
            case OPT_INFO, OPT_GO -> {
                Export export = find(requestedName(data(option)));
                describe(option.code(), export);
                if (option.code() == OPT_GO) {
                    transmit(ctx, export);
                }
            }
            case OPT_LIST -> {
                if (data(option).length > 0) {
                    throw new Refusal(ERR_INVALID, "LIST takes no data");
                }
                byte[] description = "duedisk; an export name such as 50ms sets the read deadline".getBytes(UTF_8);
                reply(
                        OPT_LIST,
                        REP_SERVER,
                        ByteBuffer.allocate(4 + description.length)
                                .putInt(0)
                                .put(description)
                                .array());
                reply(OPT_LIST, REP_ACK);
            }
            case OPT_ABORT -> {
                reply(OPT_ABORT, REP_ACK);
                channel.close();
            }
            default -> throw new Refusal(ERR_UNSUP, "this server does not have that option");
        }
    }

    private void refuse(int option, Refusal refusal) {
        if (option == OPT_EXPORT_NAME) {
            channel.close(); // That option has no way to carry an error.
        } else {
            reply(option, refusal.error, Printable.cause(refusal).getBytes(UTF_8));
        }
    }

    private static byte[] data(NbdDecoder.HandshakeOption option) throws Refusal {
        if (option.tooBig()) {
            throw new Refusal(ERR_TOO_BIG, "the option is too long");
        }
        return option.data();
    }

    /** The name in INFO or GO. The list of wanted information after it is checked, and all that we have is sent. */
    private static String requestedName(byte[] option) throws Refusal {
        ByteBuffer data = ByteBuffer.wrap(option);
        int nameBytes = data.remaining() < 6 ? -1 : data.getInt();
        if (nameBytes < 0
                || nameBytes > data.remaining() - 2
                || 2 * Short.toUnsignedInt(data.getShort(4 + nameBytes)) != data.remaining() - 2 - nameBytes) {
            throw new Refusal(ERR_INVALID, "the lengths in the option do not add up");
        }
        return new String(option, 4, nameBytes, UTF_8);
    }

    private Export find(String name) throws Refusal {
        Snapshot now = engine.snapshot();
        Disk disk = now.disk();
        if (now.stopping()) {
            throw new Refusal(ERR_SHUTDOWN, now.health());
        } else if (disk == null) {
            throw new Refusal(ERR_UNKNOWN, now.health());
        } else if (!intake.hasRoom(false)) {
            throw new Refusal(ERR_POLICY, "there are too many connections; close some");
        }
        try {
            return new Export(disk.model().sizeBytes(), name.isEmpty() ? defaultBudgetNanos : parseBudget(name));
        } catch (BadInputException e) {
            throw new Refusal(ERR_UNKNOWN, "an export's name is empty, 'none', or a read deadline such as 50ms");
        }
    }

    private void describe(int option, Export export) {
        reply(
                option,
                REP_INFO,
                ByteBuffer.allocate(12)
                        .putShort(INFO_EXPORT)
                        .putLong(export.sizeBytes)
                        .putShort((short) TRANSMISSION_FLAGS)
                        .array());
        reply(
                option,
                REP_INFO,
                ByteBuffer.allocate(14)
                        .putShort(INFO_BLOCK_SIZE)
                        .putInt(1)
                        .putInt(PREFERRED_BLOCK_BYTES)
                        .putInt(Read.MAX_BYTES)
                        .array());
        reply(option, REP_ACK);
    }

    private void reply(int option, int type, byte... data) {
        channel.writeAndFlush(Unpooled.buffer()
                .writeLong(REPLY_MAGIC)
                .writeInt(option)
                .writeInt(type)
                .writeInt(data.length)
                .writeBytes(data));
    }

    private void transmit(ChannelHandlerContext ctx, Export export) {
        Listener.admit(channel);
        decoder.startTransmission();
        ctx.pipeline()
                .addBefore(ctx.name(), null, new NbdSession(channel, decoder, engine, intake, export.readBudgetNanos));
    }

    /** fio connects for the size and just drops the socket, so an abrupt end is normal. */
    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            ctx.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        Greeter.report(channel, cause);
        ctx.close();
    }
}
