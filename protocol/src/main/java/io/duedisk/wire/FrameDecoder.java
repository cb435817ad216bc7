package io.duedisk.wire;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads frames that are a short header and then a body. No memory is taken for a body until its header has been
 * checked and the {@link Gate} has let it in; the body then goes straight into its own array as it arrives.
 */
public abstract class FrameDecoder extends ByteToMessageDecoder {
    /** Decides when a frame may take up memory. */
    public interface Gate {
        /** On false, decoding stops until {@link FrameDecoder#resume}, which asks again about the same frame. */
        boolean admit(long bytes);
    }

    /**
     * A checked header.
     *
     * @param bodyBytes how many bytes follow it
     * @param keepBody false to skip those bytes, and build the message from none
     * @param costBytes the data that the frame will hold while in flight: its body, or what it asks to read
     * @param message builds the message from the body
     */
    public record Header(long bodyBytes, boolean keepBody, long costBytes, Function<byte[], Object> message) {
        public static Header withBody(int bodyBytes, Function<byte[], Object> message) {
            return new Header(bodyBytes, true, bodyBytes, message);
        }

        public static Header alone(Object message, long costBytes) {
            return new Header(0, false, costBytes, body -> message);
        }
    }

    private static final byte[] NO_BYTES = {};

    private Gate gate = bytes -> true;
    private @Nullable ChannelHandlerContext context;
    private @Nullable Header header;
    private byte @Nullable [] body;
    private long received;
    private boolean endOfInputHeldBack;
    private boolean broken;

    /**
     * Consumes and returns the next header, or returns null and consumes nothing if it has not all arrived.
     *
     * @throws CorruptedFrameException with what was found and what was expected
     */
    protected abstract @Nullable Header readHeader(ByteBuf in);

    public final void gate(Gate gate) {
        this.gate = gate;
    }

    /** Decodes what was held back at the gate. */
    public final void resume() {
        ChannelHandlerContext ctx = context;
        if (ctx == null || ctx.isRemoved()) {
            return;
        }
        try {
            channelRead(ctx, Unpooled.EMPTY_BUFFER);
            channelReadComplete(ctx);
            if (endOfInputHeldBack) {
                endOfInputHeldBack = false;
                userEventTriggered(ctx, ChannelInputShutdownEvent.INSTANCE);
            }
        } catch (Exception e) {
            ctx.fireExceptionCaught(e);
        }
    }

    @Override
    public final void handlerAdded(ChannelHandlerContext ctx) {
        context = ctx;
    }

    /** Unlike the inherited method, never asks for more input: a paused connection must stay paused. */
    @Override
    public final void channelReadComplete(ChannelHandlerContext ctx) {
        discardSomeReadBytes();
        ctx.fireChannelReadComplete();
    }

    @Override
    public final void userEventTriggered(ChannelHandlerContext ctx, Object event) throws Exception {
        if (event instanceof ChannelInputShutdownEvent && isHeldAtGate()) {
            endOfInputHeldBack = true;
        } else {
            super.userEventTriggered(ctx, event);
        }
    }

    @Override
    public final void channelRead(ChannelHandlerContext ctx, Object input) throws Exception {
        // The base class decodes only while bytes remain, and a frame held at the gate may have none left.
        if (isHeldAtGate()) {
            Object message = continueFrame(requireNonNull(header), Unpooled.EMPTY_BUFFER);
            if (message != null) {
                ctx.fireChannelRead(message);
            }
        }
        super.channelRead(ctx, input);
    }

    @Override
    protected final void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {
        if (broken) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (header == null) {
            try {
                header = readHeader(in);
            } catch (CorruptedFrameException e) {
                broken = true;
                throw e;
            }
        }
        Object message = header == null ? null : continueFrame(header, in);
        if (message != null) {
            out.add(message);
        }
    }

    private boolean isHeldAtGate() {
        return header != null && body == null;
    }

    private @Nullable Object continueFrame(Header frame, ByteBuf in) {
        byte[] bytes = body;
        if (bytes == null) {
            if (!gate.admit(frame.costBytes())) {
                return null;
            }
            bytes = frame.keepBody() ? new byte[(int) frame.bodyBytes()] : NO_BYTES;
            body = bytes;
            received = 0;
        }
        int count = (int) Math.min(in.readableBytes(), frame.bodyBytes() - received);
        if (frame.keepBody()) {
            in.readBytes(bytes, (int) received, count);
        } else {
            in.skipBytes(count);
        }
        received += count;
        if (received < frame.bodyBytes()) {
            return null;
        }
        header = null;
        body = null;
        return frame.message().apply(bytes);
    }
}
