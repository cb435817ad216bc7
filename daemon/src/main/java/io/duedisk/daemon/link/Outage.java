package io.duedisk.daemon.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.OptionalLong;

/** For how long the emulator has served nothing, and how long to wait before trying it again. A link starts in one. */
final class Outage {
    private static final long FIRST_BACK_OFF_NANOS = MILLISECONDS.toNanos(25);
    private static final long LONGEST_BACK_OFF_NANOS = SECONDS.toNanos(1);

    private OptionalLong sinceNanos = OptionalLong.of(0);
    private long backOffNanos = FIRST_BACK_OFF_NANOS;

    /** It may have begun already. */
    void begin(long now) {
        sinceNanos = OptionalLong.of(sinceNanos.orElse(now));
    }

    void end() {
        sinceNanos = OptionalLong.empty();
    }

    /** Only an answer shows that the emulator is worth trying again at once. */
    void endByAnswer() {
        end();
        backOffNanos = FIRST_BACK_OFF_NANOS;
    }

    long lengthNanos(long now) {
        return now - sinceNanos.orElse(now);
    }

    /** Each is twice the last. */
    long nextBackOffNanos() {
        long nanos = backOffNanos;
        backOffNanos = Math.min(2 * nanos, LONGEST_BACK_OFF_NANOS);
        return nanos;
    }
}
