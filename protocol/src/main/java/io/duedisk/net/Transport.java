package io.duedisk.net;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.EventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.ServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.RawUnixChannelOption;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.ByteBuffer;
import java.nio.channels.spi.SelectorProvider;

/** Epoll where it is present, NIO elsewhere. */
public final class Transport {
    private static final boolean EPOLL = Epoll.isAvailable();
    private static final int IPPROTO_TCP = 6;
    private static final int TCP_CONGESTION = 13;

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

    /**
     * Has a connection send at once. Where the system's default is BBR, it paces by the rate that it has seen, which on a
     * link this quiet holds a completion back for some 3 ms behind its data. Any user may choose Reno, which does not pace.
     */
    public static void disablePacing(Channel connection) {
        if (EPOLL) {
            byte[] reno = "reno".getBytes(US_ASCII);
            try {
                connection
                        .config()
                        .setOption(
                                new RawUnixChannelOption("TCP_CONGESTION", IPPROTO_TCP, TCP_CONGESTION, reno.length),
                                ByteBuffer.wrap(reno));
            } catch (ChannelException e) {
                // A sandbox may not have the option, and the connection works without it.
            }
        }
    }

    public static Class<? extends SocketChannel> socket() {
        return EPOLL ? EpollSocketChannel.class : NioSocketChannel.class;
    }

    static Class<? extends ServerSocketChannel> serverSocket() {
        return EPOLL ? EpollServerSocketChannel.class : NioServerSocketChannel.class;
    }
}
