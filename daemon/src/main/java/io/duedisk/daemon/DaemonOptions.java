package io.duedisk.daemon;

import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.engine.StaleWrites;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.service.DaemonConfig;
import io.duedisk.daemon.settings.SchedulerOptions;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.ExportName;
import io.duedisk.wire.Secret;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code daemon}, {@code up} and {@code demo} share. */
public final class DaemonOptions {
    private static final int MOST_IN_FLIGHT = 8192;

    @Mixin(name = "Network")
    private NetworkOptions network;

    @Option(
            names = "--nbd-deadline",
            paramLabel = "TIME",
            description = "The deadline of NBD reads, or none, unless the export's name gives one (default: 80ms).")
    private String nbdDeadline = Durations.format(ExportName.DEFAULT_BUDGET_NANOS);

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep data in DIR, where it survives a crash (default: in memory).")
    private @Nullable Path data;

    @Option(
            names = "--max-in-flight",
            paramLabel = "N",
            description = "Requests that one connection may have in flight (default: 256).")
    private int maxInFlight = Limits.DEFAULT.requestsPerConnection();

    @Option(
            names = "--emulator-timeout",
            paramLabel = "TIME",
            description = "How long requests wait for an emulator that has gone (default: 10s).")
    private Duration emulatorTimeout = Duration.ofSeconds(10);

    @Option(
            names = "--drain-timeout",
            paramLabel = "TIME",
            description = "How long stopping waits when no buffered write reaches the disk (default: 15s).")
    private Duration drainTimeout = Duration.ofSeconds(15);

    @Option(
            names = "--take-over",
            description = "Take the disk from a daemon that may hold acknowledged writes, which are then lost.")
    private boolean takeOver;

    @Option(
            names = "--stale-writes",
            paramLabel = "ACTION",
            description = "What to do with buffered writes if another daemon has had the disk since: refuse, discard or"
                    + " replay (default: refuse).")
    private StaleWrites staleWrites = StaleWrites.REFUSE;

    @Mixin(name = "Policy")
    private SchedulerOptions scheduler;

    /** Replaces each default port that is in use with a free one. */
    public void avoidTakenPorts(Predicate<String> given) {
        network.avoidTakenPorts(given);
    }

    public DaemonConfig config(Endpoint emulator) {
        Secret secret = network.secret();
        return new DaemonConfig(
                Settings.DEFAULT.with(scheduler.given()),
                data,
                secret,
                emulator,
                network.clients(secret),
                network.http(),
                network.nbd(),
                BadInputException.naming("--nbd-deadline", nbdDeadline, ExportName::parseBudget),
                Limits.DEFAULT.withRequestsPerConnection(Cli.count("--max-in-flight", maxInFlight, 1, MOST_IN_FLIGHT)),
                emulatorTimeout,
                drainTimeout,
                new Ownership.Consent(takeOver, staleWrites));
    }
}
