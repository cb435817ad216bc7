package io.duedisk.emulator;

/**
 * Relates the daemon's clock to ours. The drive runs on the daemon's, so the two always agree on the platter's angle, and
 * a late wake-up on either side loses no revolution.
 */
sealed interface LinkClock {
    /** The zero of the daemon's clock, on ours. */
    long originNanos();

    /** When a command reaches the drive, on the daemon's clock, if we noticed it at {@code noticedNanos} on ours. */
    long arrivalOf(long startNanos, long noticedNanos);

    /** On one machine. The time that either process takes to wake is not added to an access. */
    record Shared(long originNanos) implements LinkClock {
        @Override
        public long arrivalOf(long startNanos, long noticedNanos) {
            return Math.min(startNanos, noticedNanos - originNanos);
        }
    }

    /** On two machines. Each command sets the clock as it arrives, so the two cannot drift apart. */
    final class Separate implements LinkClock {
        private long originNanos;

        @Override
        public long originNanos() {
            return originNanos;
        }

        @Override
        public long arrivalOf(long startNanos, long noticedNanos) {
            originNanos = noticedNanos - startNanos;
            return startNanos;
        }
    }

    /** In version 1 nothing says whose clock a start is on, so it is believed if it is plausible on ours. */
    record Guessed() implements LinkClock {
        private static final long LONGEST_WAKE_UP_NANOS = 20_000_000;

        @Override
        public long originNanos() {
            return 0;
        }

        @Override
        public long arrivalOf(long startNanos, long noticedNanos) {
            long ageNanos = noticedNanos - startNanos;
            return ageNanos >= 0 && ageNanos <= LONGEST_WAKE_UP_NANOS ? startNanos : noticedNanos;
        }
    }
}
