package io.duedisk.tools.options;

import io.duedisk.client.DiskClient;
import io.duedisk.client.DiskException;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.RealDiskMechanics;
import io.duedisk.platform.cli.TokenOption;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.BadInputException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Which daemon to talk to. The options may come before or after a subcommand. */
public final class DaemonAddress {

    private static final String VARIABLE = "DUEDISK_DAEMON";

    private static final long RETRY_NANOS = 100_000_000;

    @Option(
            names = "--daemon",
            paramLabel = "HOST:PORT",
            scope = ScopeType.INHERIT,
            description = "The daemon (default: DUEDISK_DAEMON, or 127.0.0.1:7420).")
    private @Nullable Endpoint daemon;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            scope = ScopeType.INHERIT,
            description = "Wait up to this long for it to come up.")
    private Duration patience = Duration.ZERO;

    @Mixin
    private TokenOption token;

    public static Mechanics driveOf(DiskClient client) {
        Mechanics described = Profiles.parse("the daemon's disk", client.diskProfile());
        return client.isRealDisk()
                ? new RealDiskMechanics(described, client.disk().model())
                : described;
    }

    private Endpoint endpoint() {
        if (daemon != null) {
            return daemon;
        }
        String variable = System.getenv(VARIABLE);
        return variable == null || variable.isBlank()
                ? new Endpoint(Endpoint.LOOPBACK, 7420)
                : BadInputException.naming(VARIABLE, variable, Endpoint::parse);
    }

    public DiskClient connect() throws DiskException {
        Endpoint endpoint = endpoint();
        return DiskClient.connect(
                endpoint.host(), endpoint.port(), token.secret().reveal());
    }

    /** Returns once the daemon has a disk, or the time is up. If it has none, the next connection will say why. */
    public void awaitUp() {
        long giveUpNanos = System.nanoTime() + patience.toNanos();
        while (System.nanoTime() - giveUpNanos < 0 && isAbsent()) {
            LockSupport.parkNanos(RETRY_NANOS);
        }
    }

    private boolean isAbsent() {
        try {
            connect().close();
            return false;
        } catch (DiskException e) {
            return e.status() == Status.UNAVAILABLE;
        }
    }

    public DiskClient connectAsAdmin() throws DiskException {
        Endpoint endpoint = endpoint();
        return DiskClient.connectAsAdmin(
                endpoint.host(), endpoint.port(), token.secret().reveal());
    }
}
