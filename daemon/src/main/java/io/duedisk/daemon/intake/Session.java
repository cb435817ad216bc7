package io.duedisk.daemon.intake;

import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.wire.FrameDecoder;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.SocketAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One client connection after its handshake, in either protocol. It admits a request only within the {@link Limits},
 * and otherwise stops reading the socket, so that the back-pressure reaches the client and memory stays flat.
 */
public abstract class Session extends ChannelInboundHandlerAdapter implements FrameDecoder.Gate {
    private enum Door {
        /** Ready for the next request. */
        OPEN,
        /** The next request has to wait. */
        HELD,
        /** It has its share now, and the decoder is about to come back for it. */
        GRANTED,
        /** Its data is arriving. */
        RECEIVING,
        CLOSED
    }

    protected final Channel channel;
    protected final Engine engine;
    private final Intake intake;
    private final FrameDecoder decoder;
    private final Set<Request> scheduled = new LinkedHashSet<>();

    private Door door = Door.OPEN;
    private long wantedBytes;
    private long receivingSinceNanos;
    private int requestsInFlight;
    private long bytesInFlight;
    private int repliesUnsent;
    private long sendingSinceNanos;
    private boolean closeWhenDone;

    protected Session(Channel channel, FrameDecoder decoder, Engine engine, Intake intake, boolean admin) {
        this.channel = channel;
        this.decoder = decoder;
        this.engine = engine;
        this.intake = intake;
        intake.join(this, admin);
        decoder.gate(this);
        channel.closeFuture().addListener(closed -> channel.eventLoop().execute(this::closed));
    }

    /** Handles a decoded request. It must lead to exactly one call of {@code reply}, with what to send. */
    protected abstract void handle(Object message, Consumer<Object> reply);

    /** Builds a request around its callback, and hands it to the scheduler. */
    protected final void schedule(Function<Consumer<Request>, Request> build, Consumer<Request> onFinish) {
        Request request = build.apply(finished -> {
            if (scheduled.remove(finished)) {
                onFinish.accept(finished);
            }
        });
        scheduled.add(request);
        engine.submit(request);
    }

    /** Closes the connection once every request so far has been answered. */
    protected final void closeWhenDone() {
        closeWhenDone = true;
    }

    protected final boolean isClosingWhenDone() {
        return closeWhenDone;
    }

    @Override
    public final boolean admit(long bytes) {
        if (door == Door.OPEN && !closeWhenDone) {
            wantedBytes = bytes;
            if (acquire()) {
                take();
            } else {
                door = Door.HELD;
                intake.countThrottled(1);
                channel.config().setAutoRead(false);
            }
        }
        if (door != Door.GRANTED) {
            return false;
        }
        door = Door.RECEIVING;
        receivingSinceNanos = System.nanoTime();
        return true;
    }

    private boolean acquire() {
        Limits limits = intake.limits();
        boolean idle = requestsInFlight == 0;
        boolean withinOwnLimits = idle
                || (requestsInFlight < limits.requestsPerConnection()
                        && bytesInFlight + wantedBytes <= limits.bytesPerConnection());
        return withinOwnLimits && intake.acquire(this, wantedBytes, idle && wantedBytes <= Limits.GUARANTEED_BYTES);
    }

    private void take() {
        door = Door.GRANTED;
        requestsInFlight++;
        bytesInFlight += wantedBytes;
    }

    /** The held request has been given its share. */
    final void grant() {
        take();
        intake.countThrottled(-1);
        // Later, because this may be running inside a reply, and decoding calls into the engine.
        channel.eventLoop().execute(() -> {
            decoder.resume();
            channel.config().setAutoRead(door != Door.HELD && !closeWhenDone);
        });
    }

    @Override
    public final void channelRead(ChannelHandlerContext ctx, Object message) {
        if (door == Door.RECEIVING) {
            door = Door.OPEN;
            long bytes = wantedBytes;
            handle(message, reply -> send(reply, bytes));
        }
    }

    private void send(Object reply, long bytes) {
        if (repliesUnsent++ == 0) {
            sendingSinceNanos = System.nanoTime();
        }
        channel.writeAndFlush(reply).addListener(sent -> {
            repliesUnsent--;
            sendingSinceNanos = System.nanoTime();
            if (sent.isSuccess()) {
                release(bytes);
            } else {
                close();
            }
        });
    }

    private void release(long bytes) {
        if (door == Door.CLOSED) {
            return;
        }
        requestsInFlight--;
        bytesInFlight -= bytes;
        intake.release(1, bytes);
        if (closeWhenDone && requestsInFlight == 0) {
            close();
        } else if (door == Door.HELD && acquire()) {
            grant();
        }
    }

    private void closed() {
        if (door == Door.HELD) {
            intake.countThrottled(-1);
        }
        door = Door.CLOSED;
        List<Request> abandoned = List.copyOf(scheduled);
        scheduled.clear();
        engine.cancel(abandoned);
        intake.leave(this);
        intake.release(requestsInFlight, bytesInFlight);
    }

    final long wantedBytes() {
        return wantedBytes;
    }

    final boolean hasStalledSince(long nanos) {
        return (door == Door.RECEIVING && receivingSinceNanos - nanos < 0)
                || (repliesUnsent > 0 && sendingSinceNanos - nanos < 0);
    }

    final SocketAddress peer() {
        return channel.remoteAddress();
    }

    final void close() {
        channel.close();
    }
}
