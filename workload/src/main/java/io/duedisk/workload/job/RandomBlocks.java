package io.duedisk.workload.job;

import io.duedisk.workload.job.file.RandomDistribution;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleToLongFunction;

/** Draws the numbers of blocks, as a {@link RandomDistribution} says. */
interface RandomBlocks {
    long next();

    /** Whether every block has had its turn, so that the {@link #next} starts another pass. */
    default boolean isExhausted() {
        return false;
    }

    /** Takes up to {@code blocks} from the one just drawn onwards, and returns how many were still free. */
    default int claim(long first, int blocks) {
        return blocks;
    }

    static RandomBlocks of(RandomDistribution distribution, long blocks, SplittableRandom random) {
        if (distribution instanceof RandomDistribution.Zipf zipf) {
            return scattered(new ZipfRanks(blocks, zipf.theta())::rankAt, zipf.centre(), blocks, random);
        } else if (distribution instanceof RandomDistribution.Pareto pareto) {
            double power = Math.log(pareto.h()) / Math.log(1 - pareto.h());
            return scattered(u -> (long) ((blocks - 1) * Math.pow(u, power)), pareto.centre(), blocks, random);
        } else if (distribution instanceof RandomDistribution.Zoned zoned) {
            return () -> inZone(zoned, blocks, random);
        } else if (((RandomDistribution.Uniform) distribution).repeats()) {
            return () -> random.nextLong(blocks);
        }
        return blocks <= BlockMap.MOST_BLOCKS ? new BlockMap((int) blocks, random) : new BlockShuffle(blocks, random);
    }

    /** As in fio, blocks of neighbouring ranks lie far apart: a skewed load repeats itself, but has no hot area. */
    private static RandomBlocks scattered(
            DoubleToLongFunction rankAt, OptionalDouble centre, long blocks, SplittableRandom random) {
        long hottest = (long) (centre.orElseGet(random::nextDouble) * blocks);
        return () -> {
            long scattered = BlockShuffle.mix(rankAt.applyAsLong(random.nextDouble()));
            return (hottest + Long.remainderUnsigned(scattered, blocks)) % blocks;
        };
    }

    private static long inZone(RandomDistribution.Zoned zoned, long blocks, SplittableRandom random) {
        int percent = random.nextInt(100);
        int sizeBefore = 0;
        for (RandomDistribution.Zone zone : zoned.zones()) {
            percent -= zone.requestsPercent();
            if (percent < 0) {
                return blocks * sizeBefore / 100 + random.nextLong(Math.max(1, blocks * zone.sizePercent() / 100));
            }
            sizeBefore += zone.sizePercent();
        }
        throw new IllegalStateException("the zones' shares do not add up to 100");
    }
}
