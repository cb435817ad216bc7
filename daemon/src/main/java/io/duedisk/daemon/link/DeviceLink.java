package io.duedisk.daemon.link;

import static io.duedisk.daemon.link.LinkSession.HANG_NANOS;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.link.LinkState.Claiming;
import io.duedisk.daemon.link.LinkState.Connected;
import io.duedisk.daemon.link.LinkState.Dialling;
import io.duedisk.daemon.link.LinkState.Ended;
import io.duedisk.daemon.link.LinkState.Expecting;
import io.duedisk.daemon.link.LinkState.Greeting;
import io.duedisk.daemon.link.LinkState.Up;
import io.duedisk.daemon.link.LinkState.Waiting;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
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
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Keeps a connection to the emulator, for the core's accesses. An access outlives a broken connection: it is sent again on the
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

        LinkTraffic traffic();
    }

    private static final String NO_QUEUE =
            " (of an earlier release, so the drive's queue, write cache and hints are off)";

    private final LinkConfig config;
    private final BusyPoll busyPoll;
    private final LongSupplier clock;
    private final Owner owner;
    private final Logger log;
    private final Outage outage = new Outage();

    private LinkState state = new Waiting(0);
    private LinkStatus status;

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
                || outage.lengthNanos(now) > config.timeout().toNanos();
    }

    /** Connects, pings and notices hangs; to be called several times a second. */
    public void tick(long now) {
        if (state instanceof Waiting waiting && now >= waiting.retryNanos()) {
            dial();
        } else if ((state instanceof Expecting expecting && now > expecting.dueNanos())
                || (state instanceof Up up && up.session().isHung(now))) {
            retry(LinkStatus.Phase.DOWN, emulator() + " does not answer; is it stopped or hung?");
        } else if (state instanceof Up up) {
            up.session().pingIfDue(now);
        }
    }

    /** While the link is down this does nothing, as the next connection sends all that is {@link LinkTraffic#inFlight}. */
    public void send(Access access) {
        if (state instanceof Up up) {
            up.session().send(access);
        }
    }

    /** Lets another daemon have the disk. The future completes when that is done, or cannot be. */
    public CompletableFuture<Boolean> release() {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        if (state instanceof Up up && up.disk().version() >= FrameType.RELEASE.firstVersion()) {
            release = Optional.of(done);
            up.session().release(() -> end(LinkStatus.Phase.DOWN, "the disk was released"));
        } else {
            done.complete(true);
        }
        return done;
    }

    private void dial() {
        state = new Dialling();
        MessageDecoder decoder = new MessageDecoder(FrameType.WELCOME, FrameType.REAL_WELCOME, FrameType.GOODBYE);
        config.dialer().dial(this::unreachable, decoder, new MessageEncoder(), new Handler(decoder));
    }

    private void unreachable(Throwable cause) {
        String why = cause.getCause() instanceof BadInputException ? " (no host has that name)" : "";
        retry(
                LinkStatus.Phase.DOWN,
                "no emulator at " + config.emulator() + why
                        + "; start one with 'duedisk emulator', or check --emulator");
    }

    private void welcomed(Channel channel, Message.Welcome welcome) throws IOException {
        AttachedDisk offered = AttachedDisk.offeredIn(welcome);
        Message.Claim claim = owner.claim(offered);
        Claiming claiming = new Claiming(channel, clock.getAsLong() + HANG_NANOS, offered, claim.originNanos());
        if (welcome.version() == 1) {
            log.warn("{} is of an earlier release, and cannot keep other daemons off the disk", emulator());
            granted(claiming, new Message.Grant(0, welcome.headTrack(), true));
        } else {
            state = claiming;
            channel.writeAndFlush(claim, channel.voidPromise());
        }
    }

    private void granted(Claiming claiming, Message.Grant grant) throws IOException {
        AttachedDisk disk = claiming.disk();
        DiskModel layout = disk.layout();
        if (grant.headTrack() < 0 || grant.headTrack() >= layout.tracks()) {
            throw new CorruptedFrameException("got a head on track " + grant.headTrack() + " of " + layout.tracks());
        }
        owner.granted(disk, grant);
        status = new LinkStatus(
                LinkStatus.Phase.UP, "connected to " + emulator() + (disk.takesCommands() ? "" : NO_QUEUE));
        log.info("{}: {}", status.detail(), disk.description());
        LinkCalls calls = LinkCalls.of(disk, grant.headTrack(), claiming.originNanos());
        LinkTraffic traffic = owner.traffic();
        LinkSession session = new LinkSession(claiming.channel(), calls, traffic, config, busyPoll, clock);
        state = new Up(claiming.channel(), session, disk);
        if (traffic.inFlight().isEmpty()) {
            outage.end();
        }
        traffic.inFlight().forEach(session::send);
        session.ping();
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
        leave(new Waiting(clock.getAsLong() + outage.nextBackOffNanos()), new LinkStatus(phase, detail));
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
        outage.begin(clock.getAsLong());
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
            if (message instanceof Message.Completion completion && state instanceof Up up) {
                up.session().receive(completion);
                outage.endByAnswer();
            } else if (message instanceof Message.Transfer transfer && state instanceof Up up) {
                up.session().receive(transfer);
            } else if (message instanceof Message.Welcome welcome && state instanceof Greeting greeting) {
                decoder.expect(FrameType.GRANT, FrameType.TRANSFER, FrameType.COMPLETION, FrameType.GOODBYE);
                decoder.expectAlso(welcome.version(), FrameType.REPORT);
                welcomed(greeting.channel(), welcome);
            } else if (message instanceof Message.Grant grant && state instanceof Claiming claiming) {
                granted(claiming, grant);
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
