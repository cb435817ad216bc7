package io.duedisk.tools.local;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.duedisk.daemon.Daemon;
import io.duedisk.daemon.DaemonOptions;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.daemon.service.DaemonConfig;
import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.emulator.RealDiskOptions;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.StopSignal;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.Secret;
import java.io.IOException;
import java.net.BindException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code up}, and the running of the pair that they describe. */
public final class LocalSystem {
    /** What to do while the pair is up. */
    public interface Use {
        /** It must return soon after {@code stop} completes, on a signal or when the emulator dies. */
        void run(Daemon daemon, Secret secret, CompletableFuture<?> stop) throws IOException;
    }

    static final class EmulatorOptions {
        @Option(
                names = "--emulator-port",
                paramLabel = "PORT",
                description = "The emulator's port, on loopback (default: 7421).")
        private int port = 7421;
    }

    private static final int ATTACH_SECONDS = 20;

    @Mixin(name = "Disk")
    private DiskOptions diskOptions;

    @Mixin(name = "Real disk")
    private RealDiskOptions realDiskOptions;

    @Mixin(name = "Daemon")
    private DaemonOptions daemonOptions;

    @Mixin(name = "Emulator")
    private EmulatorOptions emulatorOptions;

    /** Replaces each default port that is in use with a free one. */
    public void avoidTakenPorts(Predicate<String> given) {
        daemonOptions.avoidTakenPorts(given);
        if (!given.test("--emulator-port") && Listener.isTaken(emulatorEndpoint())) {
            emulatorOptions.port = 0;
        }
    }

    /** Starts both, runs {@code use}, drains the daemon, and only then stops the emulator. */
    public void run(Use use) throws IOException {
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        List<String> disk = new ArrayList<>(diskOptions.arguments());
        disk.addAll(realDiskOptions.arguments());
        DaemonConfig config = daemonOptions.config(emulatorEndpoint());
        if (Listener.isTaken(config.emulator())) {
            throw new BindException(
                    "cannot listen on " + config.emulator() + " (it is in use); choose another --emulator-port");
        }
        try (EmulatorProcess emulator =
                        new EmulatorProcess(disk, emulatorOptions.port, config.data(), config.secret());
                Daemon daemon = new Daemon(config, emulator::awaitReady)) {
            awaitDisk(daemon);
            CompletableFuture<Integer> died = emulator.exitStatus();
            try {
                use.run(daemon, config.secret(), CompletableFuture.anyOf(signalled, died));
            } catch (IOException e) {
                if (!died.isDone()) {
                    throw e;
                }
            }
            if (died.isDone()) {
                throw new IOException("the emulator died, with status " + died.join() + whatIsLeft(daemon));
            }
            daemon.drain();
        }
    }

    private static String whatIsLeft(Daemon daemon) {
        try {
            daemon.drain(Duration.ZERO);
            return "";
        } catch (IOException e) {
            return ", and the daemon " + Printable.cause(e);
        }
    }

    private static void awaitDisk(Daemon daemon) throws IOException {
        long giveUpNanos = System.nanoTime() + SECONDS.toNanos(ATTACH_SECONDS);
        for (LinkStatus link = daemon.snapshot().link();
                !link.isUp();
                link = daemon.snapshot().link()) {
            if (link.phase() == LinkStatus.Phase.REFUSED || System.nanoTime() - giveUpNanos > 0) {
                throw new Cli.AlreadyReported(Cli.FAILED); // The daemon has logged the reason.
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(5));
        }
    }

    private Endpoint emulatorEndpoint() {
        return new Endpoint(Endpoint.LOOPBACK, Cli.port("--emulator-port", emulatorOptions.port));
    }
}
