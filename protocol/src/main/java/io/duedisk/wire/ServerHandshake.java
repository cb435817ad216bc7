package io.duedisk.wire;

import io.duedisk.disk.Status;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.text.Printable;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's side of the handshake. It stays last in the pipeline, to turn broken frames into a goodbye. */
public final class ServerHandshake extends SimpleChannelInboundHandler<Message.Hello> {
    /** Takes over a connection whose version and token are good: welcomes it, or says goodbye. */
    public interface Host {
        void greet(Channel connection, MessageDecoder decoder, Message.Role role, int version);
    }

    private static final Logger LOG = LoggerFactory.getLogger(ServerHandshake.class);
    private static final String NAME = "handshake";

    private final MessageDecoder decoder = new MessageDecoder(FrameType.HELLO);
    private final Secret secret;
    private final Host host;
    private boolean greeted;

    private ServerHandshake(Secret secret, Host host) {
        super(Message.Hello.class);
        this.secret = secret;
        this.host = host;
    }

    public static void install(Channel connection, Secret secret, Host host) {
        ServerHandshake handshake = new ServerHandshake(secret, host);
        connection.pipeline().addLast(handshake.decoder, new MessageEncoder()).addLast(NAME, handshake);
    }

    /** Ends the handshake, and gives the connection's calls to {@code handler}. */
    public static void welcome(Channel connection, Message.Welcome welcome, ChannelHandler handler) {
        Listener.admit(connection);
        welcomeOnApproval(connection, welcome, handler);
    }

    /** Like {@link #welcome}, but the connection is closed in a few seconds unless {@code handler} calls {@link Listener#admit}. */
    public static void welcomeOnApproval(Channel connection, Message.Welcome welcome, ChannelHandler handler) {
        connection.pipeline().addBefore(NAME, null, handler);
        connection.writeAndFlush(welcome, connection.voidPromise());
    }

    /** Closes without waiting: a peer that has stopped reading goes without the reason. */
    public static void goodbye(Channel connection, Status status, String reason) {
        connection.writeAndFlush(new Message.Goodbye(status, reason));
        connection.close();
    }

    /** Logs internal errors. Resets and malformed frames go to the debug log only, as one peer could flood it with them. */
    public static void report(Channel connection, Throwable cause) {
        if (cause instanceof IOException || cause instanceof CorruptedFrameException) {
            LOG.debug("closing {}: {}", connection.remoteAddress(), Printable.cause(cause));
        } else {
            LOG.error("closing {} after an internal error", connection.remoteAddress(), cause);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, Message.Hello hello) {
        if (greeted) {
            return; // Refused, so there is no second guess at the token.
        }
        greeted = true;
        if (hello.version() < 1) {
            goodbye(ctx.channel(), Status.PROTOCOL_ERROR, "got version " + hello.version() + ", expected 1 or later");
        } else if (!secret.accepts(hello.token())) {
            goodbye(
                    ctx.channel(),
                    Status.UNAUTHORIZED,
                    "the token is missing or wrong; give --token-file or set DUEDISK_TOKEN");
        } else {
            host.greet(ctx.channel(), decoder, hello.role(), Math.min(hello.version(), Message.VERSION));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        report(ctx.channel(), cause);
        if (cause instanceof CorruptedFrameException) {
            goodbye(ctx.channel(), Status.PROTOCOL_ERROR, Printable.cause(cause));
        } else {
            ctx.close();
        }
    }
}
