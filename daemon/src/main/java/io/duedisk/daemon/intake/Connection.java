package io.duedisk.daemon.intake;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.platform.net.Flusher;
import io.duedisk.wire.FrameDecoder;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client connection after its handshake, in either protocol: whether it may send, and what its end means. When it may
 * not, its socket is not read, so that the back-pressure reaches the client and memory stays flat.
 */
public final class Connection extends ChannelInboundHandlerAdapter implements FrameDecoder.Gate {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    private enum State {
        OPEN,
        /** A reply could not be sent. The input is read to its end, which shows whether the client sent NBD's DISC. */
        BROKEN,
        /** The client has sent DISC. All that it sent is served, whether or not it waits for the replies. */
        FINISHING,
        /** Nothing more is admitted, and what was unanswered has been cancelled. */
        CLOSED
    }

    private final Channel channel;
    private final Flusher flusher;
    private final FrameDecoder decoder;
    private final Protocol protocol;
    private final Engine engine;
    private final Intake intake;
    private final Admission admission;
    private final Set<Request> scheduled = new LinkedHashSet<>();

    private State state = State.OPEN;
    private boolean lastFrameTaken;
    private boolean reading;
    private int repliesUnsent;
    private long sendingSinceNanos;

    public Connection(
            Channel channel, FrameDecoder decoder, Protocol protocol, Engine engine, Intake intake, boolean admin) {
        this.channel = channel;
        this.decoder = decoder;
        this.protocol = protocol;
        this.engine = engine;
        this.intake = intake;
        flusher = new Flusher(channel);
        admission = new Admission(intake, channel.eventLoop(), this::resume);
        intake.join(this, admin);
        decoder.gate(this);
        // What has arrived must outlive the end of the input, and a failed reply.
        channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        channel.config().setAutoClose(false);
        channel.closeFuture().addListener(closed -> channel.eventLoop().execute(this::close));
    }

    @Override
    public boolean admit(FrameDecoder.Header frame) {
        if (state == State.BROKEN || state == State.CLOSED || lastFrameTaken) {
            return false;
        }
        if (frame.isLast()) {
            state = State.FINISHING;
            lastFrameTaken = true;
            channel.config().setAutoRead(false);
            closeIfFinished();
            return false;
        }
        boolean admitted = admission.admit(frame);
        channel.config().setAutoRead(admitted && state == State.OPEN);
        return admitted;
    }

    private void resume() {
        // Later, because this may be running inside a reply, and decoding calls into the engine.
        channel.eventLoop().execute(decoder::resume);
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (state == State.CLOSED) {
            return;
        }
        reading = true;
        long bytes = admission.received();
        protocol.handle(message, new Protocol.Call() {
            @Override
            public void reply(Object reply) {
                send(reply, bytes);
            }

            @Override
            public <R extends Request> void schedule(
                    Function<Consumer<Request>, R> build, Function<R, Object> toReply) {
                new Scheduled<>(toReply, bytes).submit(build);
            }
        });
    }

    /** Replies wait for this. That saves system calls, and lets a closed peer's last bytes in before a reply resets it. */
    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        reading = false;
        if (repliesUnsent > 0) {
            channel.flush();
        }
    }

    /** A request on its way through the scheduler. */
    private final class Scheduled<R extends Request> implements Consumer<Request> {
        private final Function<R, Object> toReply;
        private final long bytes;
        private @Nullable R request;

        Scheduled(Function<R, Object> toReply, long bytes) {
            this.toReply = toReply;
            this.bytes = bytes;
        }

        void submit(Function<Consumer<Request>, R> build) {
            R built = build.apply(this);

            request = built;
            scheduled.add(built);
            engine.submit(built, protocol.requestClass());
        }

        @Override
        public void accept(Request finished) {
            if (scheduled.remove(finished)) {
                send(toReply.apply(requireNonNull(request)), bytes);
            }
        }
    }

    private void send(Object reply, long bytes) {
        if (repliesUnsent++ == 0) {
            sendingSinceNanos = intake.now();
        }
        boolean alone = scheduled.isEmpty() && repliesUnsent == 1;
        channel.write(reply).addListener(sent -> {
            repliesUnsent--;
            sendingSinceNanos = intake.now();
            if (!sent.isSuccess() && state == State.OPEN) {
                state = State.BROKEN;
                channel.config().setAutoRead(true);
            }
            if (state != State.CLOSED) {
                admission.answered(bytes);
                closeIfFinished();
            }
        });
        if (!reading) {
            flusher.flush(alone);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            inputEnded();
        }
    }

    /** A reset is one more way for the input to end. Anything else is for the handshake's handler, which closes. */
    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        if (cause instanceof IOException) {
            inputEnded();
        } else {
            ctx.fireExceptionCaught(cause);
        }
    }

    private void inputEnded() {
        if (state == State.FINISHING || state == State.CLOSED) {
            return;
        }
        List<FrameDecoder.Header> rest = decoder.framesHeld();
        if (rest.stream().anyMatch(FrameDecoder.Header::isLast)) {
            state = State.FINISHING;
            admission.expect(rest);
            resume();
        } else {
            close();
        }
    }

    private void closeIfFinished() {
        if (lastFrameTaken && admission.isIdle()) {
            channel.close();
        }
    }

    private void close() {
        if (state == State.CLOSED) {
            return;
        }
        state = State.CLOSED;
        channel.close();
        List<Request> abandoned = List.copyOf(scheduled);
        scheduled.clear();
        engine.cancel(abandoned);
        intake.leave(this);
        admission.abandon();
    }

    /** Drops a client that holds memory and has made no progress since {@code nanos}. */
    void evictIfStalledSince(long nanos) {
        if (admission.isReceivingSince(nanos) || (repliesUnsent > 0 && sendingSinceNanos - nanos < 0)) {
            LOG.warn("dropping {}, which has stopped sending its data or reading its replies", channel.remoteAddress());
            if (state == State.FINISHING && channel instanceof DuplexChannel socket) {
                socket.shutdownOutput(); // Its replies are discarded, and its writes still land.
            } else {
                close();
            }
        }
    }
}
