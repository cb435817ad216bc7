package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.net.Vigil;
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
    private static final long COARSE_TIMER_ERROR_NANOS = 2_000_000;

    /**
     * The data goes this long before the completion, as a real disk's comes before its interrupt. Copying it is then
     * within the modelled time, and the completion finds the way warm.
     */
    private static final long TRANSFER_LEAD_NANOS = 250_000;

    /** A call that seems to have been on its way for longer was stamped by another machine's clock. */
    private static final long LONGEST_WAKE_UP_NANOS = 20_000_000;

    private final Drive drive;
    private final Vigil vigil;
    private long lastEndNanos = System.nanoTime();
    private boolean busy;

    LinkHandler(Drive drive, Vigil vigil) {
        super(Message.Call.class);
        this.drive = drive;
        this.vigil = vigil;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, Message.Call call) {
        long noticedNanos = System.nanoTime();
        if (!ctx.channel().isActive()) {
            return; // A replaced link's last bytes must not reach the disk after its successor's.
        }
        if (busy) {
            throw new CorruptedFrameException("got a call while another was unanswered, expected one at a time");
        }
        busy = true;
        Drive.Outcome outcome = drive.perform(call);
        long dueNanos = startOf(call, noticedNanos, lastEndNanos) + outcome.nanos();
        lastEndNanos = dueNanos;
        long sleepNanos = dueNanos - COARSE_TIMER_ERROR_NANOS - System.nanoTime();
        if (sleepNanos > 0) {
            ctx.executor().schedule(() -> complete(ctx, call, outcome, dueNanos), sleepNanos, NANOSECONDS);
        } else {
            complete(ctx, call, outcome, dueNanos);
        }
    }

    /**
     * On one machine the two processes read the same clock, so an access can start when the daemon says that it may, once
     * the last has ended. The time that either takes to wake, milliseconds on a busy host, is then not added to it.
     */
    static long startOf(Message.Call call, long noticedNanos, long lastEndNanos) {
        if (call instanceof Message.DiskAccess access) {
            long ageNanos = noticedNanos - access.startNanos();
            if (ageNanos >= 0 && ageNanos <= LONGEST_WAKE_UP_NANOS) {
                return Math.max(access.startNanos(), lastEndNanos);
            }
        }
        return noticedNanos;
    }

    private void complete(ChannelHandlerContext ctx, Message.Call call, Drive.Outcome outcome, long dueNanos) {
        ctx.write(new Message.Transfer(call.id(), outcome.data()), ctx.voidPromise());
        if (dueNanos - System.nanoTime() > TRANSFER_LEAD_NANOS) {
            PreciseTimer.await(dueNanos - TRANSFER_LEAD_NANOS);
            ctx.flush();
        }
        long lateNanos = PreciseTimer.await(dueNanos);
        ctx.writeAndFlush(new Message.Completion(call.id(), outcome.status(), lateNanos, outcome.reason()))
                .addListener(sent -> busy = false);
        vigil.noteAccess(outcome.nanos());
    }
}
