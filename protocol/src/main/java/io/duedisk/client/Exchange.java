package io.duedisk.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.disk.Status;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.DecoderException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The client's side of one connection: it numbers calls, bounds them, and matches each answer to its call. */
final class Exchange extends SimpleChannelInboundHandler<Message> {
    static final int MAX_OUTSTANDING_CALLS = 65_536;
    static final long MAX_UNSENT_BYTES = 64L * 1024 * 1024;

    private final Endpoint daemon;
    private final CompletableFuture<Message.Welcome> welcome = new CompletableFuture<>();
    private final Map<Long, CompletableFuture<Reply>> outstanding = new ConcurrentHashMap<>();
    private final AtomicLong nextId = new AtomicLong();
    private final AtomicLong unsentBytes = new AtomicLong();
    private final AtomicReference<@Nullable DiskException> failure = new AtomicReference<>();

    Exchange(Endpoint daemon) {
        super(Message.class);
        this.daemon = daemon;
    }

    /** Closes {@code channel} unless the daemon welcomes it in time. */
    Message.Welcome awaitWelcome(Channel channel, int seconds) throws DiskException {
        Runnable giveUp = () -> fail(
                new DiskException(Status.UNAVAILABLE, daemon + " gave no answer; is it a running duedisk daemon?"));
        Future<?> timeout = channel.eventLoop().schedule(giveUp, seconds, SECONDS);
        try {
            return welcome.join();
        } catch (CompletionException e) {
            channel.close();
            throw requireNonNull(failure.get());
        } finally {
            timeout.cancel(false);
        }
    }

    /** Encodes on the caller's thread, so the caller's array is free again when this returns. */
    CompletableFuture<Reply> call(Channel channel, LongFunction<Message.Call> withId) {
        if (outstanding.size() >= MAX_OUTSTANDING_CALLS || unsentBytes.get() >= MAX_UNSENT_BYTES) {
            return CompletableFuture.failedFuture(
                    new DiskException(Status.BUSY, "too many requests are outstanding; wait for some replies"));
        }
        long id = nextId.incrementAndGet();
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        outstanding.put(id, reply);
        DiskException earlier = failure.get();
        if (earlier != null) {
            fail(earlier);
            return reply;
        }
        ByteBuf frame = MessageEncoder.encode(channel.alloc(), withId.apply(id));
        int size = frame.readableBytes();
        unsentBytes.addAndGet(size);
        channel.writeAndFlush(frame).addListener(sent -> unsentBytes.addAndGet(-size));
        return reply;
    }

    /** Fails every outstanding and future call, with the first failure that this connection had. */
    void fail(DiskException cause) {
        failure.compareAndSet(null, cause);
        DiskException first = requireNonNull(failure.get());
        welcome.completeExceptionally(first);
        for (Long id : List.copyOf(outstanding.keySet())) {
            CompletableFuture<Reply> reply = outstanding.remove(id);
            if (reply != null) {
                reply.completeExceptionally(first);
            }
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, Message message) {
        if (message instanceof Message.Answer answer) {
            CompletableFuture<Reply> reply = outstanding.remove(answer.id());
            if (reply == null) {
                throw new CorruptedFrameException(
                        "got an answer to call " + answer.id() + ", which is not outstanding");
            } else if (answer.status() == Status.OK) {
                reply.complete(new Reply(answer));
            } else {
                String reason = Printable.line(new String(answer.body(), UTF_8));
                reply.completeExceptionally(new DiskException(answer.status(), reason));
            }
        } else if (message instanceof Message.Welcome greeting) {
            ctx.pipeline().get(MessageDecoder.class).expect(FrameType.ANSWER, FrameType.GOODBYE);
            welcome.complete(greeting);
        } else if (message instanceof Message.Goodbye goodbye) {
            fail(new DiskException(goodbye.status(), daemon + " says: " + goodbye.reason()));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        fail(new DiskException(
                Status.UNAVAILABLE, "the connection to " + daemon + " closed; is a daemon running there?"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        if (cause instanceof DecoderException) {
            fail(new DiskException(
                    Status.PROTOCOL_ERROR,
                    daemon + " does not speak the protocol of a duedisk daemon: " + Printable.cause(cause)));
        }
        ctx.close();
    }
}
