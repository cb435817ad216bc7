package io.duedisk.daemon.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.link.LinkState.Calling;
import io.duedisk.daemon.link.LinkState.Claiming;
import io.duedisk.daemon.link.LinkState.Connected;
import io.duedisk.daemon.link.LinkState.Dialling;
import io.duedisk.daemon.link.LinkState.Ended;
import io.duedisk.daemon.link.LinkState.Expecting;
import io.duedisk.daemon.link.LinkState.Greeting;
import io.duedisk.daemon.link.LinkState.Idle;
import io.duedisk.daemon.link.LinkState.Waiting;
import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Carries the core's access in flight to the emulator. An access outlives a broken connection: it is sent again on the
 * next, which is safe because doing it twice has the effect of doing it once. Everything here runs on one event loop.
 */
public final class DeviceLink {
    /** The link's user. */
    public interface Owner {
        /** An emulator has answered. Throws, with the remedy, to refuse it. */
        Message.Claim claim(AttachedDisk disk) throws IOException;

        void granted(AttachedDisk disk, Message.Grant grant) throws IOException;

        /** The emulator's reason for a refusal, with what that means here. */
        String explain(Status status, String reason);

        /** What the disk is to do now, if anything. */
        @Nullable
        Access accessForDisk();

        void completed(Message.Completion completion, byte[] data);

        /** The emulator's answer to a ping, which says whether its storage is sound. */
        void checked(Message.Completion completion);
    }

    private static final long FIRST_BACK_OFF_NANOS = MILLISECONDS.toNanos(25);
    private static final long LONGEST_BACK_OFF_NANOS = SECONDS.toNanos(1);
    private static final long PING_AFTER_NANOS = SECONDS.toNanos(1);

    /** An answer this much later than the model says means a hang. Far above any pause of a healthy emulator. */
    private static final long HANG_NANOS = SECONDS.toNanos(2);

    private final LinkConfig config;
    private final BusyPoll busyPoll;
    private final LongSupplier clock;
    private final Owner owner;
    private final Logger log;

    private LinkState state = new Waiting(0);
    private LinkStatus status;
    private OptionalLong outageSinceNanos = OptionalLong.of(0);
    private long backOffNanos = FIRST_BACK_OFF_NANOS;
    private Optional<CompletableFuture<Boolean>> release = Optional.empty();

    public DeviceLink(LinkConfig config, BusyPoll busyPoll, LongSupplier clock, Owner owner, Logger log) {
        this.config = config;
        this.busyPoll = busyPoll;
        this.clock = clock;
        this.owner = owner;
        this.log = log;
        status = new LinkStatus(LinkStatus.Phase.DOWN, "connecting to " + emulator());
    }

    public LinkStatus status() {
        return status;
    }

    /** Whether requests should fail rather than wait. Accepting connections and then hanging does not end an outage. */
    public boolean isHopeless(long now) {
        return status.phase() == LinkStatus.Phase.REFUSED
                || now - outageSinceNanos.orElse(now) > config.timeout().toNanos();
    }

    /** Connects, pings and notices hangs; to be called several times a second. */
    public void tick(long now) {
        if (state instanceof Waiting waiting && now >= waiting.retryNanos()) {
            dial();
        } else if (state instanceof Expecting expecting && now > expecting.dueNanos()) {
            retry(LinkStatus.Phase.DOWN, emulator() + " does not answer; is it stopped or hung?");
        } else if (state instanceof Idle idle && now - idle.sinceNanos() > PING_AFTER_NANOS) {
            ping(idle);
        }
    }

    /** Sends the owner's access, if it has one and the link is free. Otherwise that is done when it becomes so. */
    public void sendAccess() {
        if (!(state instanceof Idle idle)) {
            return;
        }
        Access access = owner.accessForDisk();
        if (access != null) {
            Message.Call call = idle.calls().nextFor(access);
            long allowedNanos = access.kind().movesArm()
                    ? access.timing().serviceNanos()
                    : config.timeout().toNanos();
            call(idle, call, allowedNanos, (completion, data) -> {
                byte[] outcome = idle.calls().outcome(access, call, completion.status(), data);
                if (outcome != null) {
                    owner.completed(completion, outcome);
                }
            });
            busyPoll.noteAccess(access.timing().serviceNanos());
        } else if (release.isPresent()) {
            call(
                    idle,
                    idle.calls().release(),
                    0,
                    (completion, data) -> end(LinkStatus.Phase.DOWN, "the disk was released"));
        }
    }

    /** Lets another daemon have the disk. The future completes when that is done, or cannot be. */
    public CompletableFuture<Boolean> release() {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        if (status.isUp()) {
            release = Optional.of(done);
            sendAccess();
        } else {
            done.complete(true);
        }
        return done;
    }

    private void dial() {
        state = new Dialling();
        MessageDecoder decoder = new MessageDecoder(FrameType.WELCOME, FrameType.GOODBYE);
        config.dialer()
                .dial(
                        cause -> retry(
                                LinkStatus.Phase.DOWN,
                                "no emulator at " + config.emulator()
                                        + (cause.getCause() instanceof BadInputException
                                                ? " (no host has that name)"
                                                : "")
                                        + "; start one with 'duedisk emulator', or check --emulator"),
                        decoder,
                        new MessageEncoder(),
                        new Handler(decoder));
    }

    private void ping(Idle idle) {
        call(idle, idle.calls().ping(), 0, (completion, data) -> owner.checked(completion));
    }

    private void call(
            Idle idle, Message.Call call, long allowedNanos, BiConsumer<Message.Completion, byte[]> onAnswer) {
        state = new Calling(
                idle.channel(), clock.getAsLong() + HANG_NANOS + allowedNanos, idle.calls(), call.id(), onAnswer);
        idle.channel().writeAndFlush(call, idle.channel().voidPromise());
    }

    private void welcomed(Channel channel, Message.Welcome welcome) throws IOException {
        Disk disk = welcome.disk();
        if (disk == null
                || welcome.version() < 1
                || welcome.version() > Message.VERSION
                || disk.model().trackBytes() > Message.MAX_TRANSFER_BYTES) {
            throw new CorruptedFrameException("got a welcome without a usable disk");
        }
        AttachedDisk offered = new AttachedDisk(disk, Profiles.fromPeer(disk.model(), welcome.profile()));
        Message.Claim claim = owner.claim(offered);
        Claiming claiming = new Claiming(channel, clock.getAsLong() + HANG_NANOS, offered, claim.originNanos());
        if (welcome.version() == 1) {
            log.warn("{} is of an earlier release, and cannot keep other daemons off the disk", emulator());
            granted(claiming, 1, new Message.Grant(0, welcome.headTrack(), true));
        } else {
            state = claiming;
            channel.writeAndFlush(claim, channel.voidPromise());
        }
    }

    private void granted(Claiming claiming, int version, Message.Grant grant) throws IOException {
        DiskModel layout = claiming.disk().layout();
        if (grant.headTrack() < 0 || grant.headTrack() >= layout.tracks()) {
            throw new CorruptedFrameException("got a head on track " + grant.headTrack() + " of " + layout.tracks());
        }
        owner.granted(claiming.disk(), grant);
        status = new LinkStatus(LinkStatus.Phase.UP, "connected to " + emulator());
        log.info("{}: {}", status.detail(), claiming.disk().mechanics().description());
        Idle idle =
                new Idle(claiming.channel(), new LinkCalls(version, layout, claiming.originNanos()), clock.getAsLong());
        state = idle;
        if (owner.accessForDisk() == null) {
            outageSinceNanos = OptionalLong.empty();
            ping(idle);
        }
        sendAccess();
    }

    private void answered(Calling calling, Message.Transfer transfer, Message.Completion completion) {
        if (calling.id() != completion.id() || calling.id() != transfer.id()) {
            throw new CorruptedFrameException(
                    "got an answer to call " + completion.id() + ", expected " + calling.id());
        }
        state = new Idle(calling.channel(), calling.calls(), clock.getAsLong());
        calling.onAnswer().accept(completion, transfer.data());
        outageSinceNanos = OptionalLong.empty();
        backOffNanos = FIRST_BACK_OFF_NANOS;
        sendAccess();
    }

    private void dismissed(Message.Goodbye goodbye) {
        String detail = emulator() + " says: " + owner.explain(goodbye.status(), goodbye.reason());
        switch (goodbye.status()) {
            // Trying again could win the disk in a moment when its owner, who holds writes, is away.
            case REPLACED, BUSY -> end(LinkStatus.Phase.REFUSED, detail);
            case UNAVAILABLE -> retry(LinkStatus.Phase.DOWN, detail);
            default -> retry(LinkStatus.Phase.REFUSED, detail);
        }
    }

    private void retry(LinkStatus.Phase phase, String detail) {
        leave(new Waiting(clock.getAsLong() + backOffNanos), new LinkStatus(phase, detail));
        backOffNanos = Math.min(2 * backOffNanos, LONGEST_BACK_OFF_NANOS);
    }

    private void end(LinkStatus.Phase phase, String detail) {
        leave(new Ended(), new LinkStatus(phase, detail));
    }

    /** Ends the link for good, and in silence: the daemon is about to exit. */
    public void close() {
        release = Optional.of(CompletableFuture.completedFuture(true));
        end(status.phase(), status.detail());
    }

    private void leave(LinkState next, LinkStatus why) {
        Channel channel = channel();
        state = state instanceof Ended ? state : next;
        if (!why.equals(status) && release.isEmpty()) {
            log.warn("{}", why.detail());
        }
        status = why;
        outageSinceNanos = OptionalLong.of(outageSinceNanos.orElseGet(clock));
        release.ifPresent(done -> done.complete(true));
        if (channel != null) {
            channel.close();
        }
    }

    private @Nullable Channel channel() {
        return state instanceof Connected connected ? connected.channel() : null;
    }

    private String emulator() {
        return "the emulator at " + config.emulator();
    }

    /** One connection's events, which count only while it is the current connection. */
    private final class Handler extends SimpleChannelInboundHandler<Message> {
        private final MessageDecoder decoder;
        private Message.@Nullable Transfer transfer;

        Handler(MessageDecoder decoder) {
            super(Message.class);
            this.decoder = decoder;
        }

        @Override
        public void channelActive(ChannelHandlerContext ctx) {
            if (state instanceof Dialling) {
                state = new Greeting(ctx.channel(), clock.getAsLong() + HANG_NANOS);
                ctx.writeAndFlush(config.secret().hello(Message.Role.DEVICE));
            } else {
                ctx.close();
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext ctx, Message message) {
            try {
                if (ctx.channel() == channel()) {
                    receive(message);
                }
            } catch (IOException | BadInputException refused) {
                retry(LinkStatus.Phase.REFUSED, Printable.cause(refused));
            }
        }

        private void receive(Message message) throws IOException {
            Message.Transfer data = transfer;
            transfer = null;
            if (message instanceof Message.Completion completion && state instanceof Calling calling && data != null) {
                answered(calling, data, completion);
            } else if (message instanceof Message.Transfer moved && state instanceof Calling) {
                transfer = moved;
            } else if (message instanceof Message.Welcome welcome && state instanceof Greeting greeting) {
                decoder.expect(FrameType.GRANT, FrameType.TRANSFER, FrameType.COMPLETION, FrameType.GOODBYE);
                welcomed(greeting.channel(), welcome);
            } else if (message instanceof Message.Grant grant && state instanceof Claiming claiming) {
                granted(claiming, Message.VERSION, grant);
            } else if (message instanceof Message.Goodbye goodbye) {
                dismissed(goodbye);
            } else {
                throw new CorruptedFrameException("got a " + message.getClass().getSimpleName() + " out of turn");
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext ctx) {
            if (ctx.channel() == channel()) {
                retry(LinkStatus.Phase.DOWN, "lost " + emulator() + "; buffered writes are kept until it is back");
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            ServerHandshake.report(ctx.channel(), cause);
            if (cause instanceof CorruptedFrameException && ctx.channel() == channel()) {
                retry(
                        LinkStatus.Phase.DOWN,
                        config.emulator() + " does not speak the protocol of an emulator (" + Printable.cause(cause)
                                + "); check --emulator");
            }
            ctx.close();
        }
    }
}
