package io.duedisk.daemon.nbd;

/** An option that is answered with an error, after which the negotiation goes on. */
final class Refusal extends Exception {
    static final int UNSUP = 1 << 31 | 1;
    static final int POLICY = 1 << 31 | 2;
    static final int INVALID = 1 << 31 | 3;
    static final int UNKNOWN = 1 << 31 | 6;
    static final int SHUTDOWN = 1 << 31 | 7;
    static final int TOO_BIG = 1 << 31 | 9;

    private static final long serialVersionUID = 1L;

    final int error;

    Refusal(int error, String reason) {
        super(reason);
        this.error = error;
    }
}
