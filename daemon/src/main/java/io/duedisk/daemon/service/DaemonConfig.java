package io.duedisk.daemon.service;

import io.duedisk.daemon.engine.Ownership;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.wire.Secret;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to start a daemon.
 *
 * @param data the folder for the buffer file, or null to buffer in memory alone
 * @param nbd null to serve no NBD
 * @param emulatorTimeout how long requests wait for an emulator that has gone
 */
public record DaemonConfig(
        Settings settings,
        @Nullable Path data,
        Secret secret,
        Endpoint emulator,
        Endpoint clients,
        Endpoint http,
        @Nullable Endpoint nbd,
        long nbdBudgetNanos,
        Limits limits,
        Duration emulatorTimeout,
        Duration drainTimeout,
        Ownership.Consent consent) {}
