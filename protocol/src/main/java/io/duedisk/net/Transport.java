package io.duedisk.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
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
import java.nio.channels.spi.SelectorProvider;

/** Epoll where it is present, NIO elsewhere. */
public final class Transport {
    private static final boolean EPOLL = Epoll.isAvailable();

    private Transport() {}

    /** One thread, which owns whatever runs on it. */
    public static EventLoop newLoop(String threadName) {
        return newLoop(threadName, new Vigil());
    }

    public static EventLoop newLoop(String threadName, Vigil vigil) {
        IoHandlerFactory io = EPOLL
                ? EpollIoHandler.newFactory(0, () -> vigil)
                : NioIoHandler.newFactory(SelectorProvider.provider(), () -> vigil);
        return new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory(threadName, true), io).next();
    }

    /** Closes every channel of a loop from {@link #newLoop}, and ends its thread. */
    public static void stop(EventLoop loop) {
        loop.parent().shutdownGracefully(0, 2, SECONDS).awaitUninterruptibly(5, SECONDS);
    }

    /** Starts to connect a channel that has these handlers. */
    public static ChannelFuture connect(EventLoop loop, Endpoint peer, ChannelHandler... handlers) {
        return new Bootstrap()
                .group(loop)
                .channel(EPOLL ? EpollSocketChannel.class : NioSocketChannel.class)
                .handler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast(handlers);
                    }
                })
                .connect(peer.host(), peer.port());
    }

    static Class<? extends ServerSocketChannel> serverSocket() {
        return EPOLL ? EpollServerSocketChannel.class : NioServerSocketChannel.class;
    }
}
