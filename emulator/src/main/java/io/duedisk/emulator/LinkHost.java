package io.duedisk.emulator;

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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each daemon from its handshake, through the {@link Fence}, to the drive. One link at a time gets there. */
final class LinkHost implements ServerHandshake.Host {
    private static final Logger LOG = LoggerFactory.getLogger(LinkHost.class);

    private final Fence fence;
    private final Mechanics mechanics;
    private final Drive drive;
    private final BusyPoll busyPoll;
    private final Clock clock;
    private @Nullable Channel link;

    LinkHost(Storage storage, Mechanics mechanics, BusyPoll busyPoll, Clock clock) {
        this.mechanics = mechanics;
        this.busyPoll = busyPoll;
        this.clock = clock;
        fence = new Fence(storage, clock.now());
        drive = new Drive(storage, mechanics, fence);
    }

    @Override
    public void greet(Channel connection, MessageDecoder decoder, Message.Role role, int version) {
        if (role != Message.Role.DEVICE) {
            ServerHandshake.goodbye(
                    connection, Status.PROTOCOL_ERROR, "this is an emulator; connect to its daemon instead");
            return;
        }
        Message.Welcome welcome = new Message.Welcome(version, drive.disk(), drive.headTrack(), 1)
                .describing(Profiles.forPeer(mechanics));
        if (version > 1) {
            decoder.expect(FrameType.CLAIM);
            ServerHandshake.welcomeOnApproval(connection, welcome, new ClaimHandler(decoder));
            return;
        }
        try {
            fence.admitUnclaimed(clock.now());
            expectCalls(decoder, version);
            ServerHandshake.welcome(connection, welcome, open(connection, version, new LinkClock.Guessed(clock.now())));
        } catch (Fence.Refusal | IOException e) {
            refuse(connection, e);
        }
    }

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
        drive.rest();
        return new LinkHandler(drive, version, linkClock, busyPoll, clock);
    }

    private static void expectCalls(MessageDecoder decoder, int version) {
        decoder.expect(FrameType.DISK_READ, FrameType.DISK_WRITE, FrameType.FLUSH, FrameType.PING);
        decoder.expectAlso(version, FrameType.DISK_ZERO, FrameType.DISK_MAP, FrameType.RELEASE);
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
        private final long welcomedNanos = clock.now();

        ClaimHandler(MessageDecoder decoder) {
            super(Message.Claim.class);
            this.decoder = decoder;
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
                expectCalls(decoder, Message.VERSION);
                LinkClock linkClock =
                        sharedClock ? new LinkClock.Shared(claim.originNanos()) : new LinkClock.Separate();
                ctx.pipeline().replace(this, null, open(ctx.channel(), Message.VERSION, linkClock));
                ctx.writeAndFlush(new Message.Grant(epoch, drive.headTrack(), sharedClock), ctx.voidPromise());
            } catch (Fence.Refusal | IOException e) {
                refuse(ctx.channel(), e);
            }
        }
    }
}
