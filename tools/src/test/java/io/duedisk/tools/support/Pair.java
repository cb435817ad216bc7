package io.duedisk.tools.support;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.duedisk.client.DiskClient;
import io.duedisk.client.DiskException;
import io.duedisk.daemon.Daemon;
import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.daemon.service.DaemonConfig;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.emulator.Emulator;
import io.duedisk.emulator.RealDiskConfig;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.wire.Secret;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** An emulator and a daemon in this process, on free ports. */
public final class Pair implements AutoCloseable {
    /** The paper's geometry, with no waiting. */
    public static final DiskModel INSTANT = new DiskModel(1000, 256 * 1024, 0, 0);

    /** The paper's disk, twenty times faster. */
    public static final DiskModel FAST = new DiskModel(1000, 256 * 1024, 30_000, 750_000);

    /** So slow that nothing completes during a test. */
    public static final DiskModel STALLED = new DiskModel(1000, 256 * 1024, 0, 60_000_000_000L);

    private static final Endpoint ANY_PORT = new Endpoint(Endpoint.LOOPBACK, 0);

    private final Endpoint emulatorEndpoint = new Endpoint(Endpoint.LOOPBACK, Web.freePort());
    private final List<DiskClient> clients = new ArrayList<>();
    private final Daemon daemon;
    private Emulator emulator;

    public Pair(DiskModel disk) throws IOException {
        this(Limits.DEFAULT, Child.PATIENCE);
        startEmulator(disk, null);
    }

    public Pair(Mechanics drive) throws IOException {
        this(Limits.DEFAULT, Child.PATIENCE);
        emulator = Emulator.start(drive, null, emulatorEndpoint, Secret.NONE);
        awaitLink(LinkStatus.Phase.UP);
    }

    /** A daemon that has no emulator yet. */
    public Pair(Limits limits, Duration emulatorTimeout) throws IOException {
        daemon = new Daemon(new DaemonConfig(
                Settings.DEFAULT,
                null,
                Secret.NONE,
                emulatorEndpoint,
                ANY_PORT,
                ANY_PORT,
                ANY_PORT,
                MILLISECONDS.toNanos(80),
                limits,
                emulatorTimeout,
                Duration.ofSeconds(1),
                Ownership.Consent.NONE));
    }

    public Pair startEmulator(DiskModel disk, Path data) throws IOException {
        startEmulatorAndExpect(LinkStatus.Phase.UP, disk, data);
        return this;
    }

    public void startEmulatorAndExpect(LinkStatus.Phase phase, DiskModel disk, Path data) throws IOException {
        emulator = Emulator.start(new PaperMechanics(disk), data, emulatorEndpoint, Secret.NONE);
        awaitLink(phase);
    }

    public void startEmulatorAndExpect(LinkStatus.Phase phase, RealDiskConfig disk) throws IOException {
        emulator = Emulator.start(disk, emulatorEndpoint, Secret.NONE);
        awaitLink(phase);
    }

    public void stopEmulator() throws IOException {
        Emulator stopping = emulator;
        emulator = null;
        stopping.close();
        awaitLink(LinkStatus.Phase.DOWN);
    }

    public void awaitLink(LinkStatus.Phase phase) {
        await().atMost(Child.PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> daemon.snapshot().link().phase() == phase);
    }

    public Daemon daemon() {
        return daemon;
    }

    public Endpoint emulatorEndpoint() {
        return emulatorEndpoint;
    }

    public DiskClient connect() throws IOException {
        clients.add(DiskClient.connect(Endpoint.LOOPBACK, daemon.endpoint().port()));
        return clients.get(clients.size() - 1);
    }

    /** Runs {@code load} or {@code admin} against this daemon. */
    public Outcome command(String line) {
        return Outcome.of(line + " --daemon " + daemon.endpoint());
    }

    public double metric(String regex) {
        return Web.metric(daemon.httpEndpoint(), regex);
    }

    public void awaitMetric(String regex, double value) {
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(metric(regex)).as(regex).isEqualTo(value));
    }

    /** The status of a request that is expected to fail. */
    public static Status failureOf(CompletableFuture<?> request) {
        Throwable failure = request.handle((reply, cause) -> cause).join();
        assertThat(failure).isNotNull();
        return ((DiskException) (failure instanceof CompletionException ? failure.getCause() : failure)).status();
    }

    @Override
    public void close() throws IOException {
        clients.forEach(DiskClient::close);
        daemon.close();
        if (emulator != null) {
            emulator.close();
        }
    }
}
