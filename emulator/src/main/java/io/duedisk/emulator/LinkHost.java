package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.net.Transport;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each daemon from its handshake, through the {@link Fence}, to the drive. One link at a time gets there. */
final class LinkHost implements ServerHandshake.Host {
    private static final Logger LOG = LoggerFactory.getLogger(LinkHost.class);

    private final Fence fence;
    private final Mechanics mechanics;
    private final StorageOperations storage;
    private final Disk disk;

    private final BusyPoll busyPoll;
    private final Clock clock;
    private @Nullable Channel link;
    private IntSupplier headTrack = () -> 0;

    /** The storage is synced and checked on {@code syncThread}, which may block, and which keeps its tasks in order. */
    LinkHost(Storage storage, Executor syncThread, Mechanics mechanics, BusyPoll busyPoll, Clock clock) {
        this.mechanics = mechanics;
        this.busyPoll = busyPoll;
        this.clock = clock;
        fence = new Fence(storage, clock.now());
        disk = storage.disk();
        this.storage = new StorageOperations(storage, fence, syncThread);
    }

    @Override
    public void greet(Channel connection, MessageDecoder decoder, Message.Role role, int version) {
        if (role != Message.Role.DEVICE) {
            ServerHandshake.goodbye(
                    connection, Status.PROTOCOL_ERROR, "this is an emulator; connect to its daemon instead");
            return;
        }
        Message.Welcome welcome = new Message.Welcome(
                        version, disk, headTrack.getAsInt(), LinkHandler.mostCalls(version))
                .describing(Profiles.forPeer(mechanics, version));
        if (version > 1) {
            decoder.expect(FrameType.CLAIM);
            ServerHandshake.welcomeOnApproval(connection, welcome, new ClaimHandler(decoder, version));
            return;
        }
        try {
            fence.admitUnclaimed(clock.now());
            expectCalls(decoder, version);
            ServerHandshake.welcome(connection, welcome, open(connection, version, new LinkClock.Guessed()));
        } catch (Fence.Refusal | IOException e) {
            refuse(connection, e);
        }
    }

    /** Bytes move as a call arrives, so the storage is quiet as soon as the old link is closed. */
    private LinkHandler open(Channel connection, int version, LinkClock linkClock) {
        Channel old = link;
        link = connection;
        if (old != null) {
            LOG.warn("the link from {} replaces the one from {}", connection.remoteAddress(), old.remoteAddress());
            ServerHandshake.goodbye(old, Status.REPLACED, "another daemon has taken over the disk");
        }
        connection.closeFuture().addListener(closed -> {
            if (link == connection) {
                link = null;
                fence.ownerLeft(clock.now());
            }
        });
        Transport.keepAlive(connection);
        TimedDrive drive =
                new TimedDrive(mechanics, headTrack.getAsInt(), linkClock, busyPoll, clock, connection.eventLoop());
        headTrack = drive::headTrack;
        return new LinkHandler(connection, version, storage, drive);
    }

    private static void expectCalls(MessageDecoder decoder, int version) {
        decoder.expect(FrameType.DISK_READ, FrameType.DISK_WRITE, FrameType.FLUSH, FrameType.PING);
        decoder.expectAlso(version, FrameType.DISK_ZERO, FrameType.DISK_MAP, FrameType.RELEASE, FrameType.COMMAND);
    }

    private static void refuse(Channel connection, Exception cause) {
        Status status = cause instanceof Fence.Refusal refusal ? refusal.status : Status.IO_ERROR;
        if (status != Status.UNAVAILABLE) {
            LOG.warn("refused the daemon at {}: {}", connection.remoteAddress(), Printable.cause(cause));
        }
        ServerHandshake.goodbye(connection, status, Printable.cause(cause));
    }

    private final class ClaimHandler extends SimpleChannelInboundHandler<Message.Claim> {
        private final MessageDecoder decoder;
        private final int version;
        private final long welcomedNanos = clock.now();

        ClaimHandler(MessageDecoder decoder, int version) {
            super(Message.Claim.class);
            this.decoder = decoder;
            this.version = version;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext ctx, Message.Claim claim) {
            if (claim.id() == 0) {
                throw new CorruptedFrameException("got a claim with id 0, expected any other");
            }
            long now = clock.now();
            // The claim was sent between our welcome and now. Only our own clock, or one as good, can say so.
            boolean sharedClock = claim.sentNanos() - welcomedNanos >= 0 && now - claim.sentNanos() >= 0;
            try {
                long epoch = fence.admit(claim, now);
                Listener.admit(ctx.channel());
                expectCalls(decoder, version);
                LinkClock linkClock =
                        sharedClock ? new LinkClock.Shared(claim.originNanos()) : new LinkClock.Separate();
                ctx.pipeline().replace(this, null, open(ctx.channel(), version, linkClock));
                ctx.writeAndFlush(new Message.Grant(epoch, headTrack.getAsInt(), sharedClock), ctx.voidPromise());
            } catch (Fence.Refusal | IOException e) {
                refuse(ctx.channel(), e);
            }
        }
    }
}
