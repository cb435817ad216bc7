package io.duedisk.emulator;

import io.duedisk.disk.Status;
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

/** Takes each daemon from its handshake, through the {@link Fence}, to the backend. One link at a time gets there. */
final class LinkHost implements ServerHandshake.Host {
    private static final Logger LOG = LoggerFactory.getLogger(LinkHost.class);

    private final Backend backend;
    private final Fence fence;
    private final StorageOperations operations;
    private final Clock clock;
    private @Nullable Channel link;

    LinkHost(Backend backend, Clock clock) {
        this.backend = backend;
        this.clock = clock;
        fence = new Fence(backend.storage(), clock.now());
        operations = new StorageOperations(backend.storage(), fence);
    }

    @Override
    public void greet(Channel connection, MessageDecoder decoder, Message.Role role, int version) {
        if (role != Message.Role.DEVICE) {
            ServerHandshake.goodbye(
                    connection, Status.PROTOCOL_ERROR, "this is an emulator; connect to its daemon instead");
            return;
        }
        try {
            Message.Welcome welcome = backend.welcome(version, LinkHandler.mostCalls(version));
            if (version > 1) {
                decoder.expect(FrameType.CLAIM);
                ServerHandshake.welcomeOnApproval(connection, welcome, new ClaimHandler(decoder, version));
            } else {
                fence.admitUnclaimed(clock.now());
                expectCalls(decoder, version);
                ServerHandshake.welcome(connection, welcome, open(connection, version, new LinkClock.Guessed()));
            }
        } catch (Refusal | IOException e) {
            refuse(connection, e);
        }
    }

    /** For a daemon that the fence has admitted. Its claim stands even if this throws, so it only has to repeat it. */
    private LinkHandler open(Channel connection, int version, LinkClock linkClock) throws Refusal {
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
        if (!backend.isQuiet()) {
            throw new Refusal(Status.UNAVAILABLE, "waiting for the disk to finish the writes of the last link");
        }
        Transport.keepAlive(connection);
        Backend.Session session = backend.open(operations, linkClock, connection.eventLoop());
        connection.closeFuture().addListener(closed -> session.stop());
        return new LinkHandler(connection, version, session);
    }

    private static void expectCalls(MessageDecoder decoder, int version) {
        decoder.expect(FrameType.DISK_READ, FrameType.DISK_WRITE, FrameType.FLUSH, FrameType.PING);
        decoder.expectAlso(version, FrameType.DISK_ZERO, FrameType.DISK_MAP, FrameType.RELEASE, FrameType.COMMAND);
    }

    private static void refuse(Channel connection, Exception cause) {
        Status status = cause instanceof Refusal refusal ? refusal.status : Status.IO_ERROR;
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
                ctx.writeAndFlush(new Message.Grant(epoch, backend.headTrack(), sharedClock), ctx.voidPromise());
            } catch (Refusal | IOException e) {
                refuse(ctx.channel(), e);
            }
        }
    }
}
