package io.duedisk.tools.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.engine.BufferStore;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.link.LinkConfig;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.nbd.NbdHandshake;
import io.duedisk.daemon.server.NativeServer;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.Message;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.slf4j.helpers.NOPLogger;

/** The daemon's handlers and core on an embedded channel, with no socket and a disk that never answers. */
final class OfflineDaemon {
    static final Disk DISK = new Disk(new UUID(0, 1), new DiskModel(8, 4096, 0, 0), false);

    private static final Metrics METRICS = new Metrics(new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));

    /** Small, so that short inputs reach the limits. */
    private static final Limits LIMITS = new Limits(2, 4, 16_384, 6, 65_536, Duration.ofHours(1));

    private static final int FRAGMENT_BYTES = 23;

    private final UnpooledByteBufAllocator memory = new UnpooledByteBufAllocator(false);
    private final EmbeddedChannel channel = new EmbeddedChannel();
    private final Intake intake = new Intake(LIMITS, Clock.SYSTEM);
    private final Engine engine;

    private OfflineDaemon() throws IOException {
        LinkConfig neverDialled = new LinkConfig(
                new Endpoint(Endpoint.LOOPBACK, 0), (onFailure, handlers) -> {}, Secret.NONE, Duration.ofHours(1));
        engine = new Engine(
                channel.eventLoop(),
                Clock.SYSTEM,
                new BusyPoll(),
                Settings.DEFAULT,
                new Ownership(BufferStore.open(null), Ownership.Consent.NONE, 1, NOPLogger.NOP_LOGGER),
                METRICS,
                neverDialled,
                NOPLogger.NOP_LOGGER);
        engine.granted(
                new AttachedDisk(DISK, new PaperMechanics(DISK.model()), Message.VERSION, null),
                new Message.Grant(1, 0, true));
        channel.config().setAllocator(memory);
    }

    static void feedNative(byte[] input) throws IOException {
        OfflineDaemon daemon = new OfflineDaemon();
        ServerHandshake.install(daemon.channel, Secret.NONE, new NativeServer(daemon.engine, daemon.intake, METRICS));
        daemon.feed(input);
    }

    static void feedNbd(byte[] input) throws IOException {
        OfflineDaemon daemon = new OfflineDaemon();
        NbdHandshake.start(daemon.channel, daemon.engine, daemon.intake, 0);
        daemon.feed(input);
    }

    /** The handlers catch everything, and log what was not the client's doing; so any log line is a failure. */
    private void feed(byte[] input) {
        PrintStream realErr = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            for (int at = 0; at < input.length && channel.isOpen(); at += FRAGMENT_BYTES) {
                channel.writeInbound(
                        memory.buffer().writeBytes(input, at, Math.min(FRAGMENT_BYTES, input.length - at)));
            }
            channel.finishAndReleaseAll();
        } finally {
            System.setErr(realErr);
        }
        assertThat(log.toString(UTF_8)).doesNotContain("internal error", "exception");
        assertThat(memory.metric().usedHeapMemory() + memory.metric().usedDirectMemory())
                .as("leaked bytes")
                .isZero();
        Levels levels = engine.snapshot().levels();
        assertThat(List.of(intake.connections(), intake.throttled(), levels.readsQueued(), levels.writersWaiting()))
                .as("what is left for other clients to wait behind")
                .containsOnly(0);
    }
}
