package io.duedisk.wire;

/** How much one connection may have in flight by default. The daemon enforces it, and a simulated job obeys it. */
public final class ConnectionLimits {
    /** About four seconds of the paper's disk, which bounds how long one client can delay the others. */
    public static final int REQUESTS = 256;

    public static final long BYTES = 16L << 20;

    private ConnectionLimits() {}
}
