package io.duedisk.tools.workload;

import io.duedisk.cli.DiskOptions;
import io.duedisk.disk.DiskModel;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Durations;
import io.duedisk.text.Numbers;
import java.util.SplittableRandom;

/** The paper's workload (section 5.2): Poisson arrivals, each for one random page on a random track. */
public record PoissonWorkload(DiskModel disk, double readRate, double writeRate, Slack slack, long requests)
        implements Workload {
    public static final int PAGE_BYTES = DiskOptions.PAGE_BYTES;

    public PoissonWorkload {
        if (readRate + writeRate <= 0) {
            throw new BadInputException("--read-rate and --write-rate are both zero; raise one of them");
        }
    }

    @Override
    public Arrivals open(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double rate = readRate + writeRate;
        Arrivals endless = new Arrivals() {
            private long timeNanos;

            // Every request takes the same draws, so workloads that differ in a rate still share their luck.
            @Override
            public Arrival next() {
                double gapNanos = -Math.log(1 - random.nextDouble()) * 1e9 / rate;
                if (timeNanos + gapNanos > Durations.LONGEST_NANOS) {
                    throw new BadInputException(
                            "the run would last over ten years; raise the rates or lower --requests");
                }
                timeNanos += (long) gapNanos;
                boolean write = random.nextDouble() * rate < writeRate;
                int track = (int) (random.nextDouble() * disk.tracks());
                int pagesOnTrack = disk.trackBytes() / PAGE_BYTES;
                long page = (long) (random.nextDouble() * pagesOnTrack);
                long budgetNanos = slack.drawBudgetNanos(disk, random);
                return new Arrival(
                        timeNanos, write, disk.startOf(track) + page * PAGE_BYTES, PAGE_BYTES, write ? 0 : budgetNanos);
            }
        };
        return endless.limit(requests, Long.MAX_VALUE);
    }

    @Override
    public boolean hasWrites() {
        return writeRate > 0;
    }

    @Override
    public String label() {
        return Numbers.format(readRate) + " reads/s"
                + (hasWrites() ? " + " + Numbers.format(writeRate) + " writes/s" : "");
    }
}
