package io.duedisk.daemon.nbd;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.daemon.core.Origin;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.intake.Connection;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.ExportName;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.RealDisk;
import io.duedisk.wire.ServerHandshake;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.CorruptedFrameException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The server's side of the option negotiation. The {@link ExportName} sets the connection's class and deadlines.
 */
public final class NbdHandshake extends ChannelInboundHandlerAdapter {
    private static final long SERVER_MAGIC = 0x4e42444d41474943L;
    private static final long REPLY_MAGIC = 0x3e889045565a9L;
    private static final int FIXED_NEWSTYLE = 1;
    private static final int NO_ZEROES = 2;

    /** HAS_FLAGS, SEND_FLUSH, ROTATIONAL and CAN_MULTI_CONN. */
    private static final int FLAGS_OF_ANY_DISK = 1 | 1 << 2 | 1 << 4 | 1 << 8;

    /** SEND_FUA and SEND_WRITE_ZEROES. */
    private static final int FLAGS_OF_A_WRITABLE_DISK = 1 << 3 | 1 << 6;

    private static final int FLAG_READ_ONLY = 1 << 1;
    private static final int FLAG_SEND_TRIM = 1 << 5;

    private static final int OPT_EXPORT_NAME = 1;
    private static final int OPT_ABORT = 2;
    private static final int OPT_LIST = 3;
    private static final int OPT_INFO = 6;
    private static final int OPT_GO = 7;
    private static final int OPT_STRUCTURED_REPLY = 8;
    private static final int OPT_LIST_META_CONTEXT = 9;
    private static final int OPT_SET_META_CONTEXT = 10;

    private static final int REP_ACK = 1;
    private static final int REP_SERVER = 2;
    private static final int REP_INFO = 3;
    private static final int REP_META_CONTEXT = 4;

    private static final String ALLOCATION = "base:allocation";

    private static final short INFO_EXPORT = 0;
    private static final short INFO_BLOCK_SIZE = 3;
    private static final int PREFERRED_BLOCK_BYTES = 4096;
    private static final int EXPORT_NAME_PADDING_BYTES = 124;

    /** Real clients send under ten. This bounds the replies that one can leave unread. */
    private static final int MOST_OPTIONS = 64;

    /**
     * A client that closes straight after DISC has its system discard whatever has not reached ours by our first reply. So
     * ours takes in as much as Linux lets a client queue, where the system allows that.
     */
    private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

    private record Export(String name, long sizeBytes, int flags, ExportName meaning) {}

    private final NbdDecoder decoder = new NbdDecoder();
    private final Channel channel;
    private final Engine engine;
    private final Intake intake;
    private final long defaultBudgetNanos;
    private boolean omitPadding;
    private boolean structuredReplies;
    private @Nullable String blockStatusExport;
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
        channel.config().setOption(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
        channel.pipeline().addLast(handshake.decoder, handshake);
        channel.writeAndFlush(Unpooled.buffer()
                .writeLong(SERVER_MAGIC)
                .writeLong(NbdDecoder.OPTION_MAGIC)
                .writeShort(FIXED_NEWSTYLE | NO_ZEROES));
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (message instanceof NbdDecoder.ClientFlags flags) {
            if ((flags.bits() & ~(FIXED_NEWSTYLE | NO_ZEROES)) != 0) {
                throw new CorruptedFrameException("got unknown NBD client flags " + flags.bits());
            }
            omitPadding = (flags.bits() & NO_ZEROES) != 0;
        } else if (message instanceof NbdDecoder.HandshakeOption option) {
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
                Export export = find(new OptionData(option).restAsString());
                channel.writeAndFlush(Unpooled.buffer()
                        .writeLong(export.sizeBytes)
                        .writeShort(export.flags)
                        .writeZero(omitPadding ? 0 : EXPORT_NAME_PADDING_BYTES));
                transmit(ctx, export);
            }
            case OPT_INFO, OPT_GO -> {
                OptionData data = new OptionData(option);
                String name = data.string();
                data.skipShorts(); // Whatever information is asked for, all that we have is sent.
                data.end();
                Export export = find(name);
                describe(option.code(), export);
                if (option.code() == OPT_GO) {
                    transmit(ctx, export);
                }
            }
            case OPT_LIST -> {
                new OptionData(option).end();
                reply(
                        OPT_LIST,
                        REP_SERVER,
                        numbered(
                                0,
                                "duedisk; an export name such as 50ms sets the read deadline, and video@50ms a class with its deadline"));
                reply(OPT_LIST, REP_ACK);
            }
            case OPT_STRUCTURED_REPLY -> {
                new OptionData(option).end();
                structuredReplies = true;
                reply(OPT_STRUCTURED_REPLY, REP_ACK);
            }
            case OPT_LIST_META_CONTEXT, OPT_SET_META_CONTEXT -> offerContexts(option);
            case OPT_ABORT -> {
                reply(OPT_ABORT, REP_ACK);
                channel.close();
            }
            default -> throw new Refusal(Refusal.UNSUP, "this server does not have that option");
        }
    }

    private void refuse(int option, Refusal refusal) {
        if (option == OPT_EXPORT_NAME) {
            channel.close(); // That option has no way to carry an error.
        } else {
            reply(option, refusal.error, Printable.cause(refusal).getBytes(UTF_8));
        }
    }

    /** Lists or selects {@code base:allocation}, if it is asked for. A selection replaces the last, even if it fails. */
    private void offerContexts(NbdDecoder.HandshakeOption option) throws Refusal {
        boolean listing = option.code() == OPT_LIST_META_CONTEXT;
        blockStatusExport = listing ? blockStatusExport : null;
        OptionData data = new OptionData(option);
        String name = data.string();
        long queries = data.u32();
        boolean wanted = listing && queries == 0;
        for (long i = 0; i < queries; i++) {
            String query = data.string();
            wanted |= query.equals(ALLOCATION) || (listing && query.equals("base:"));
        }
        data.end();
        if (!listing && !structuredReplies) {
            throw new Refusal(Refusal.INVALID, "structured replies must be agreed on first");
        }
        find(name);
        if (wanted) {
            blockStatusExport = listing ? blockStatusExport : name;
            reply(option.code(), REP_META_CONTEXT, numbered(listing ? 0 : NbdReplies.ALLOCATION_CONTEXT, ALLOCATION));
        }
        reply(option.code(), REP_ACK);
    }

    private static byte[] numbered(int number, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return ByteBuffer.allocate(Integer.BYTES + bytes.length)
                .putInt(number)
                .put(bytes)
                .array();
    }

    private Export find(String name) throws Refusal {
        Snapshot now = engine.snapshot();
        AttachedDisk disk = now.attached();
        if (now.stopping()) {
            throw new Refusal(Refusal.SHUTDOWN, now.health());
        } else if (disk == null) {
            throw new Refusal(Refusal.UNKNOWN, now.health());
        } else if (!intake.hasRoom(false)) {
            throw new Refusal(Refusal.POLICY, "there are too many connections; close some");
        }
        try {
            return new Export(name, disk.layout().sizeBytes(), transmissionFlags(disk.real()), ExportName.parse(name));
        } catch (BadInputException e) {
            throw new Refusal(Refusal.UNKNOWN, Printable.cause(e));
        }
    }

    /** A trim leaves zeroes here. On a hard drive that means writing them, and mkfs would trim for hours. */
    private static int transmissionFlags(@Nullable RealDisk real) {
        if (real != null && real.readOnly()) {
            return FLAGS_OF_ANY_DISK | FLAG_READ_ONLY;
        }
        return FLAGS_OF_ANY_DISK | FLAGS_OF_A_WRITABLE_DISK | (real == null || real.trims() ? FLAG_SEND_TRIM : 0);
    }

    private void describe(int option, Export export) {
        reply(
                option,
                REP_INFO,
                ByteBuffer.allocate(12)
                        .putShort(INFO_EXPORT)
                        .putLong(export.sizeBytes)
                        .putShort((short) export.flags)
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
        NbdCommands commands = new NbdCommands(
                new NbdReplies(channel.alloc(), structuredReplies),
                engine.admitClass(export.meaning.className().orElse(ClassNames.DEFAULT)),
                export.meaning.readBudgetNanos().orElse(defaultBudgetNanos),
                export.meaning.writeBudgetNanos(),
                export.name.equals(blockStatusExport),
                new Origin());
        ctx.pipeline().addBefore(ctx.name(), null, new Connection(channel, decoder, commands, engine, intake, false));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        ServerHandshake.report(channel, cause);
        ctx.close();
    }
}
