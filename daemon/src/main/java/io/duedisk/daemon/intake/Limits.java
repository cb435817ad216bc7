package io.duedisk.daemon.intake;

import io.duedisk.wire.ConnectionLimits;
import java.time.Duration;

/**
 * A request is in flight from its header's arrival until its reply has left for the client.
 *
 * @param connections client connections, native and NBD together
 * @param stallTimeout how long a client may take to send one request's data, or go without taking a reply
 */
public record Limits(
        int connections,
        int requestsPerConnection,
        long bytesPerConnection,
        int requests,
        long bytes,
        Duration stallTimeout) {
    /** The 64 MiB hold two of the largest requests, and fit a heap of 128 MiB. */
    public static final Limits DEFAULT = new Limits(
            2048, ConnectionLimits.REQUESTS, ConnectionLimits.BYTES, 16_384, 64L << 20, Duration.ofSeconds(30));

    /** Admin connections are counted separately, so that clients cannot lock them out. */
    public static final int ADMIN_CONNECTIONS = 32;

    /** A connection with nothing in flight may always have one request this large, whatever the others hold. */
    static final int GUARANTEED_BYTES = 8 * 1024;

    public Limits withRequestsPerConnection(int count) {
        return new Limits(connections, count, bytesPerConnection, requests, bytes, stallTimeout);
    }
}
