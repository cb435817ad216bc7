package io.duedisk.daemon;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.link.BlankDisk;
import io.duedisk.daemon.nbd.NbdRehearsal;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.net.Endpoint;
import io.duedisk.net.Greeter;
import io.duedisk.net.Listener;
import io.duedisk.net.Secret;
import io.duedisk.net.Transport;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.slf4j.helpers.NOPLogger;

/**
 * Runs a scratch daemon against an instant disk until the JIT has compiled the paths of a request. At 40 requests a
 * second that would take minutes, and the first experiment would measure the interpreter.
 */
public final class Rehearsal {
    private static final int ROUNDS = 640;
    private static final int NBD_READS = 1500;
    private static final int PAGE_BYTES = 4096;
    private static final int PATIENCE_SECONDS = 20;

    /** The core plans with the paper's timing, so that the policies take their usual paths. */
    private static final DiskModel DISK = DiskModel.PAPER;

    private Rehearsal() {}

    public static void run(DaemonConfig real) throws IOException {
        Endpoint anyPort = new Endpoint(Endpoint.LOOPBACK, 0);
        Secret secret = new Secret(UUID.randomUUID().toString());
        EventLoop diskLoop = Transport.newLoop("rehearsal");
        try (Listener disk = Listener.open(
                diskLoop, anyPort, "--port", link -> Greeter.install(link, secret, new BlankDisk(DISK)))) {
            DaemonConfig scratch = new DaemonConfig(
                    Settings.DEFAULT,
                    null,
                    secret,
                    disk.endpoint(),
                    anyPort,
                    anyPort,
                    real.nbd() == null ? null : anyPort,
                    real.nbdBudgetNanos(),
                    Limits.DEFAULT,
                    Duration.ofSeconds(PATIENCE_SECONDS),
                    Duration.ZERO);
            try (Daemon daemon = new Daemon(scratch, NOPLogger.NOP_LOGGER)) {
                daemon.attached().orTimeout(PATIENCE_SECONDS, SECONDS).join();
                rehearseNative(daemon.endpoint(), secret);
                if (daemon.nbdEndpoint().isPresent()) {
                    NbdRehearsal.read(daemon.nbdEndpoint().get(), NBD_READS, PAGE_BYTES);
                }
            }
        } finally {
            Transport.stop(diskLoop);
        }
    }

    private static void rehearseNative(Endpoint daemon, Secret secret) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Deadline deadline = Deadline.within(Duration.ofMillis(80));
        try (DiskClient client = DiskClient.connect(daemon.host(), daemon.port(), secret.reveal())) {
            for (PolicyKind policy : PolicyKind.values()) {
                client.admin("set policy=" + policy.label()).join();
                for (int round = 0; round < ROUNDS / PolicyKind.values().length; round++) {
                    CompletableFuture.allOf(
                                    client.write(anyTrack(random), new byte[PAGE_BYTES]),
                                    client.read(anyTrack(random), PAGE_BYTES, deadline),
                                    client.read(anyTrack(random), PAGE_BYTES, deadline),
                                    client.read(anyTrack(random), PAGE_BYTES, deadline))
                            .join();
                }
            }
        }
    }

    private static long anyTrack(SplittableRandom random) {
        return DISK.startOf(random.nextInt(DISK.tracks()));
    }
}
