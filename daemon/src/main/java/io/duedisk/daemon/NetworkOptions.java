package io.duedisk.daemon;

import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.ListenOptions;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.net.Listener;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.wire.Secret;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a daemon listens, and who may connect. */
final class NetworkOptions {
    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The port for clients; 0 picks a free one (default: 7420).")
    private int port = 7420;

    @Mixin
    private ListenOptions listen;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The port for the live page, /metrics and /health (default: 7422).")
    private int httpPort = 7422;

    @Option(
            names = "--http-bind",
            paramLabel = "HOST",
            defaultValue = "${env:DUEDISK_HTTP_BIND:-127.0.0.1}",
            description = "The address for HTTP, which is read-only (default: DUEDISK_HTTP_BIND, or 127.0.0.1).")
    private String httpBind = Endpoint.LOOPBACK;

    @Option(
            names = "--nbd-port",
            paramLabel = "PORT",
            description = "Serve NBD on this port; its usual one is 10809 (default: off).")
    private @Nullable Integer nbdPort;

    @Option(
            names = "--nbd-bind",
            paramLabel = "HOST",
            defaultValue = "${env:DUEDISK_NBD_BIND:-127.0.0.1}",
            description =
                    "The address for NBD (default: DUEDISK_NBD_BIND, or 127.0.0.1). Any but loopback needs --allow-anonymous.")
    private String nbdBind = Endpoint.LOOPBACK;

    /** Replaces each default port that is in use with a free one. */
    void avoidTakenPorts(Predicate<String> given) {
        if (!given.test("--port") && Listener.isTaken(listen.endpoint(port, listen.secret()))) {
            port = 0;
        }
        if (!given.test("--http-port") && Listener.isTaken(new Endpoint(httpBind, httpPort))) {
            httpPort = 0;
        }
    }

    Secret secret() {
        return listen.secret();
    }

    Endpoint clients(Secret secret) {
        return listen.endpoint(port, secret);
    }

    Endpoint http() {
        return new Endpoint(httpBind, Cli.port("--http-port", httpPort));
    }

    @Nullable
    Endpoint nbd() {
        if (nbdPort == null) {
            return null;
        }
        Endpoint endpoint = new Endpoint(nbdBind, Cli.port("--nbd-port", nbdPort));
        if (!endpoint.isLoopback() && !listen.allowsAnonymous()) {
            throw new BadInputException(
                    "--nbd-bind " + nbdBind
                            + " lets other machines overwrite the disk, as NBD has no token; accept that with --allow-anonymous");
        }
        return endpoint;
    }
}
