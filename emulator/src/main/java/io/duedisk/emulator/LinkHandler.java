package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.time.PreciseTimer;
import io.duedisk.wire.Message;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;

/**
 * The emulator's end of a device link. The event loop is the disk's own thread: it sleeps on the loop's coarse timer
 * for most of an access and on the precise one for the rest, then answers with no other thread to wake.
 */
final class LinkHandler extends SimpleChannelInboundHandler<Message.Call> {
    /** NIO's timer rounds to a millisecond, and then the thread still has to wake. */
    private static final long COARSE_TIMER_ERROR_NANOS = 2 * PreciseTimer.SPIN_NANOS;

    private final Drive drive;
    private boolean busy;

    LinkHandler(Drive drive) {
        super(Message.Call.class);
        this.drive = drive;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, Message.Call call) {
        long arrivalNanos = System.nanoTime();
        if (!ctx.channel().isActive()) {
            return; // A replaced link's last bytes must not reach the disk after its successor's.
        }
        if (busy) {
            throw new CorruptedFrameException("got a call while another was unanswered, expected one at a time");
        }
        busy = true;
        Drive.Outcome outcome = drive.perform(call);
        long dueNanos = arrivalNanos + outcome.nanos();
        long sleepNanos = outcome.nanos() - COARSE_TIMER_ERROR_NANOS - (System.nanoTime() - arrivalNanos);
        if (sleepNanos > 0) {
            ctx.executor().schedule(() -> complete(ctx, call.id(), outcome, dueNanos), sleepNanos, NANOSECONDS);
        } else {
            complete(ctx, call.id(), outcome, dueNanos);
        }
    }

    private void complete(ChannelHandlerContext ctx, long id, Drive.Outcome outcome, long dueNanos) {
        long lateNanos = PreciseTimer.await(dueNanos);
        ctx.writeAndFlush(new Message.Completion(id, outcome.status(), lateNanos, outcome.body()))
                .addListener(sent -> busy = false);
    }
}
