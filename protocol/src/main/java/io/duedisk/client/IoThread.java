package io.duedisk.client;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.EventLoop;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * The thread that all clients share. It ends with the last of them, because a JVM that exits while a thread is waiting
 * on a socket first stalls for 300 ms.
 */
final class IoThread {
    private static final int STOP_SECONDS = 10;

    private static @Nullable EventLoop loop;
    private static int users;

    private IoThread() {}

    /** Each call needs one of {@link #release}. */
    static synchronized EventLoop acquire() {
        if (loop == null) {
            // Not in a group, whose termination would start a thread that keeps the JVM alive for a second.
            loop = new SingleThreadIoEventLoop(
                    null, new DefaultThreadFactory("duedisk-client", true), NioIoHandler.newFactory());
        }
        if (loop.inEventLoop()) {
            throw new IllegalStateException("connecting blocks, so it belongs in a future's async methods");
        }
        users++;
        return loop;
    }

    static void release() {
        EventLoop unused = detachIfLast();
        if (unused != null) {
            unused.shutdownGracefully(0, STOP_SECONDS, SECONDS);
            if (!unused.inEventLoop()) {
                unused.terminationFuture().awaitUninterruptibly(STOP_SECONDS, SECONDS);
            }
        }
    }

    private static synchronized @Nullable EventLoop detachIfLast() {
        if (--users > 0) {
            return null;
        }
        EventLoop unused = loop;
        loop = null;
        return unused;
    }
}
