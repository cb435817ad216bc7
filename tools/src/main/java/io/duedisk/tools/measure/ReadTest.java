package io.duedisk.tools.measure;

import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import java.util.Comparator;

/**
 * A closed loop of reads, which fio can run on a drive and {@link ModelRun} on a profile.
 *
 * @param start where its range starts, as a share of the drive
 * @param span the size of its range, as a share of the drive
 */
record ReadTest(boolean random, int blockBytes, int depth, double start, double span) {
    /** Rates from the outside in, then seeks from short to long, then queues from shallow to deep. */
    static final Comparator<ReadTest> ORDER = Comparator.comparing(ReadTest::random)
            .thenComparingInt(ReadTest::blockBytes)
            .thenComparingDouble(test -> test.random ? test.span : 0)
            .thenComparingDouble(ReadTest::start)
            .thenComparingInt(ReadTest::depth);

    /** Whether its seeks are long enough to tell the drive's average seek. */
    boolean isWide() {
        return random && span >= 0.5;
    }

    /** Whether its seeks are so short that its latencies vary by little but the rotation. */
    boolean isNarrow() {
        return random && depth == 1 && span <= 0.05;
    }

    /** Whether the firmware has reads to choose from. With a queue of two, one is always being served. */
    boolean isQueued() {
        return random && depth > 2;
    }

    /** Whether the two differ only in that this has more reads in flight. */
    boolean isDeeperThan(ReadTest other) {
        return depth > other.depth
                && equals(new ReadTest(other.random, other.blockBytes, depth, other.start, other.span));
    }

    /** Without the depth. */
    String pattern() {
        String size = Sizes.format(blockBytes);
        if (!random) {
            return "sequential " + size + " at " + percent(start);
        }
        return "random " + size + (span < 1 ? " in " + percent(span) + " of the drive" : "");
    }

    @Override
    public String toString() {
        return pattern() + " at depth " + depth;
    }

    private static String percent(double share) {
        return Numbers.format(Numbers.round(100 * share, 2)) + "%";
    }
}
