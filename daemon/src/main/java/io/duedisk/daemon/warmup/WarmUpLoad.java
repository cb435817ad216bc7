package io.duedisk.daemon.warmup;

import static io.duedisk.platform.text.Sizes.PAGE_BYTES;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.daemon.engine.BufferStore;
import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.service.DaemonConfig;
import io.duedisk.daemon.service.Service;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.net.Transport;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/**
 * A scratch service on the scheduler's thread, with its own clients, disk and metrics, whose requests keep the real
 * one's code warm. The two share nothing else, and this one listens only until its own connections are made.
 *
 * <p>At start it sends rounds of requests until the JIT has compiled a request's path, which at 40 requests a second would take
 * minutes. After that it sends one just before each long access ends: during 20 ms of sleep the code drops out of
 * the processor's caches, and the step from one access to the next then takes three or four times as long.
 */
public final class WarmUpLoad {
    /** The JIT compiles a method after 200 calls. The other policies only need loading, and warm up after a swap. */
    private static final int ROUNDS_OF_FIRST_POLICY = 250;

    private static final int ROUNDS_OF_OTHERS = 10;

    private static final long UNCOUNTED_ID = -1;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Early enough to be over before the emulator starts to spin, as the two may share a core. */
    private static final long LEAD_NANOS = 2_000_000;

    /** Over a shorter sleep, the caches lose too little to be worth the work. */
    private static final long SHORTEST_ACCESS_NANOS = 5_000_000;

    private static final DiskModel DISK = DiskModel.PAPER;

    private final EventLoop loop;
    private final Service service;
    private final Channel client;
    private final @Nullable Channel nbdClient;
    private final SplittableRandom random = new SplittableRandom(1);
    private PolicyKind policy = Settings.DEFAULT.policy();
    private CompletableFuture<Boolean> round = CompletableFuture.completedFuture(true);
    private int answersDue;

    /** Returns once the code is compiled. */
    public WarmUpLoad(EventLoop loop, DaemonConfig real) throws IOException {
        this.loop = loop;
        Endpoint anyPort = new Endpoint(Endpoint.LOOPBACK, 0);
        Secret secret = new Secret(UUID.randomUUID().toString());
        try (Listener disk = Listener.open(
                loop, anyPort, "--port", link -> ServerHandshake.install(link, secret, new BlankDisk(DISK)))) {
            DaemonConfig config = new DaemonConfig(
                    Settings.DEFAULT,
                    null,
                    secret,
                    disk.endpoint(),
                    anyPort,
                    anyPort,
                    real.nbd() == null ? null : anyPort,
                    real.nbdBudgetNanos(),
                    Limits.DEFAULT,
                    PATIENCE,
                    PATIENCE,
                    Ownership.Consent.NONE);
            Metrics metrics = new Metrics(new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
            service = new Service(
                    loop,
                    new BusyPoll(),
                    config,
                    disk.endpoint(),
                    BufferStore.open(null),
                    metrics,
                    NOPLogger.NOP_LOGGER);
            loop.execute(service.engine::tick);
            await(service.engine.attached());
        }
        client = connect(
                service.clients,
                new MessageDecoder(FrameType.WELCOME, FrameType.ANSWER),
                new MessageEncoder(),
                new AnswerCounter());
        client.writeAndFlush(secret.hello(Message.Role.CLIENT));
        // The first JSON loads Jackson, which would stall the real service for a quarter of a second.
        client.writeAndFlush(new Message.Admin(UNCOUNTED_ID, "status"));
        nbdClient = service.nbd == null ? null : connect(service.nbd, new AnswerCounter());
        if (nbdClient != null) {
            nbdClient.writeAndFlush(NbdClientFrames.handshake());
        }
        for (PolicyKind each : PolicyKind.values()) {
            for (int i = each == real.settings().policy() ? ROUNDS_OF_FIRST_POLICY : ROUNDS_OF_OTHERS; i > 0; i--) {
                await(CompletableFuture.supplyAsync(() -> sendRound(each), loop).thenCompose(done -> done));
            }
        }
        service.stopAccepting();
    }

    /** The real service has started an access that takes {@code accessNanos}, under {@code realPolicy}. */
    public void accessStarted(long accessNanos, PolicyKind realPolicy) {
        if (accessNanos >= SHORTEST_ACCESS_NANOS) {
            loop.schedule(() -> sendRound(realPolicy), accessNanos - LEAD_NANOS, NANOSECONDS);
        }
    }

    /** A write and enough reads to give the policy a choice. */
    private CompletableFuture<Boolean> sendRound(PolicyKind wanted) {
        if (!round.isDone()) {
            return round;
        }
        if (policy != wanted) {
            policy = wanted;
            service.engine.change(Map.of("policy", wanted.label()));
        }
        round = new CompletableFuture<>();
        answersDue = 3;
        client.write(new Message.Write(0, anyTrack(), 0, false, new byte[PAGE_BYTES]));
        client.write(new Message.Read(1, anyTrack(), PAGE_BYTES, MILLISECONDS.toNanos(80), false));
        client.writeAndFlush(new Message.Read(2, anyTrack(), PAGE_BYTES, MILLISECONDS.toNanos(80), false));
        if (nbdClient != null) {
            nbdClient.writeAndFlush(NbdClientFrames.read(anyTrack(), PAGE_BYTES));
        }
        return round;
    }

    private long anyTrack() {
        return DISK.startOf(random.nextInt(DISK.tracks()));
    }

    private Channel connect(Listener listener, ChannelHandler... handlers) {
        return Transport.connect(loop, listener.endpoint().resolve(), handlers)
                .syncUninterruptibly()
                .channel();
    }

    private static void await(CompletableFuture<?> step) {
        step.copy().orTimeout(PATIENCE.toSeconds(), SECONDS).join();
    }

    /** Discards what comes back, counting the native answers. */
    private final class AnswerCounter extends SimpleChannelInboundHandler<Object> {
        @Override
        protected void channelRead0(ChannelHandlerContext ctx, Object message) {
            if (message instanceof Message.Answer answer && answer.id() != UNCOUNTED_ID && --answersDue == 0) {
                round.complete(true);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            ServerHandshake.report(ctx.channel(), cause);
        }
    }
}
