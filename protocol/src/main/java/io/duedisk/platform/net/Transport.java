package io.duedisk.platform.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.ServerSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;

/** Epoll where it is present, NIO elsewhere. */
public final class Transport {
    private static final boolean EPOLL = Epoll.isAvailable();
    private static final int CONNECT_TIMEOUT_MILLIS = 2000;
    private static final int KEEP_ALIVE_SECONDS = 2;

    private Transport() {}

    /** One thread, which owns whatever runs on it. */
    public static EventLoop newLoop(String threadName) {
        return newLoop(threadName, new BusyPoll());
    }

    public static EventLoop newLoop(String threadName, BusyPoll busyPoll) {
        IoHandlerFactory io = EPOLL
                ? loop -> new HalfCloseSafeEpoll(
                        EpollIoHandler.newFactory(0, () -> busyPoll).newHandler(loop))
                : NioIoHandler.newFactory(SelectorProvider.provider(), () -> busyPoll);
        return new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory(threadName, true), io).next();
    }

    /** Closes every channel of a loop from {@link #newLoop}, and ends its thread. */
    public static void stop(EventLoop loop) {
        loop.parent().shutdownGracefully(0, 2, SECONDS).awaitUninterruptibly(5, SECONDS);
    }

    /** Starts to connect a channel that has these handlers. */
    public static ChannelFuture connect(EventLoop loop, InetSocketAddress peer, ChannelHandler... handlers) {
        return new Bootstrap()
                .group(loop)
                .channel(EPOLL ? EpollSocketChannel.class : NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast(handlers);
                    }
                })
                .connect(peer);
    }

    /** Has the system close a connection whose peer's machine has gone: in about 20 s on Linux, and hours elsewhere. */
    public static void keepAlive(Channel connection) {
        connection.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        if (connection instanceof EpollSocketChannel socket) {
            socket.config().setTcpKeepIdle(KEEP_ALIVE_SECONDS).setTcpKeepIntvl(KEEP_ALIVE_SECONDS);
        }
    }

    static Class<? extends ServerSocketChannel> serverSocket() {
        return EPOLL ? EpollServerSocketChannel.class : NioServerSocketChannel.class;
    }
}
