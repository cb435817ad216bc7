package io.duedisk.emulator;

import io.duedisk.drive.Timing;
import io.duedisk.wire.Message;

/**
 * How a link's times bear on ours. The platter follows the daemon's clock, so the two always agree on what an access
 * costs, and a late wake-up on either side loses no revolution.
 */
sealed interface LinkClock {
    /** When the access starts, on the platter's clock. */
    default long startOf(Message.DiskAccess access, long noticedNanos) {
        return access.startNanos();
    }

    /** When to answer, by our {@link System#nanoTime}. */
    long dueOf(Timing timing, long noticedNanos);

    /** On one machine. The time that either process takes to wake is not added to an access. */
    record Shared(long originNanos) implements LinkClock {
        @Override
        public long dueOf(Timing timing, long noticedNanos) {
            long agoNanos = noticedNanos - (originNanos + timing.startNanos());
            return noticedNanos - Math.max(0, agoNanos) + timing.serviceNanos();
        }
    }

    /** On two machines, where an access is played from when its call arrives. */
    record Separate() implements LinkClock {
        @Override
        public long dueOf(Timing timing, long noticedNanos) {
            return noticedNanos + timing.serviceNanos();
        }
    }

    /** In version 1 nothing says whose clock a start is on, so it is believed if it is plausible on ours. */
    final class Guessed implements LinkClock {
        private static final long LONGEST_WAKE_UP_NANOS = 20_000_000;

        private long lastEndNanos;

        Guessed(long now) {
            lastEndNanos = now;
        }

        @Override
        public long startOf(Message.DiskAccess access, long noticedNanos) {
            long ageNanos = noticedNanos - access.startNanos();
            return ageNanos >= 0 && ageNanos <= LONGEST_WAKE_UP_NANOS
                    ? Math.max(access.startNanos(), lastEndNanos)
                    : noticedNanos;
        }

        @Override
        public long dueOf(Timing timing, long noticedNanos) {
            lastEndNanos = timing.endNanos();
            return lastEndNanos;
        }
    }
}
