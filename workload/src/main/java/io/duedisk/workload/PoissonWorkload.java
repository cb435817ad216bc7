package io.duedisk.workload;

import static io.duedisk.platform.text.Sizes.PAGE_BYTES;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The paper's workload (section 5.2): Poisson arrivals, each at a random offset that is a multiple of its size. */
public record PoissonWorkload(
        Mechanics mechanics, double readRate, double writeRate, int requestBytes, Deadlines deadlines, Limit limit)
        implements Workload {

    public PoissonWorkload {
        if (readRate + writeRate <= 0) {
            throw new BadInputException("--read-rate and --write-rate are both zero; raise one of them");
        }
        if (requestBytes > mechanics.layout().sizeBytes()) {
            throw new BadInputException("--request-size is above the disk's "
                    + Sizes.format(mechanics.layout().sizeBytes()));
        }
    }

    public PoissonWorkload(
            Mechanics mechanics, double readRate, double writeRate, int bytes, Deadlines deadlines, long requests) {
        this(mechanics, readRate, writeRate, bytes, deadlines, Limit.ofRequests(requests));
    }

    /** In the paper's terms: its kind of disk, pages, and a slack. */
    public PoissonWorkload(DiskModel disk, double readRate, double writeRate, Slack slack, long requests) {
        this(
                new PaperMechanics(disk),
                readRate,
                writeRate,
                PAGE_BYTES,
                new Deadlines(slack.on(new PaperMechanics(disk))),
                requests);
    }

    @Override
    public Traffic open(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double rate = readRate + writeRate;
        Budget readBudget = deadlines.ofReads(ClassNames.DEFAULT, mechanics);
        Budget writeBudget = deadlines.ofWrites(ClassNames.DEFAULT);
        Arrivals arrivals = new Arrivals() {
            private long left = limit.requests();
            private long timeNanos;

            // Every request takes the same draws, so changing a rate changes no other random choice.
            @Override
            public @Nullable Arrival next() {
                if (left-- <= 0) {
                    return null;
                }
                double gapNanos = -Math.log(1 - random.nextDouble()) * 1e9 / rate;
                if (timeNanos + gapNanos > Durations.LONGEST_NANOS) {
                    throw new BadInputException(
                            "the run would last over ten years; raise the rates or lower --requests");
                }
                timeNanos += (long) gapNanos;
                boolean write = random.nextDouble() * rate < writeRate;
                long offset = offset(random.nextDouble(), random.nextDouble());
                long budgetNanos = (write ? writeBudget : readBudget).drawNanos(random);
                return new Arrival(timeNanos, write, offset, requestBytes, budgetNanos);
            }
        };
        return Traffic.openLoop(arrivals).limit(Long.MAX_VALUE, limit.durationNanos());
    }

    private long offset(double acrossDisk, double alongTrack) {
        DiskModel disk = disk();
        if (disk.trackBytes() % requestBytes != 0 || disk.sizeBytes() % disk.trackBytes() != 0) {
            long places = disk.sizeBytes() / requestBytes;
            return ((long) (acrossDisk * places)) * requestBytes;
        }
        int placesOnTrack = disk.trackBytes() / requestBytes;
        return disk.startOf((int) (acrossDisk * disk.tracks())) + ((long) (alongTrack * placesOnTrack)) * requestBytes;
    }

    @Override
    public boolean hasKnownWriteRate() {
        return disk().trackBytes() % requestBytes == 0;
    }

    @Override
    public Workload scaled(double factor) {
        return new PoissonWorkload(mechanics, readRate * factor, writeRate * factor, requestBytes, deadlines, limit);
    }

    @Override
    public Workload limited(long requests, long nanos) {
        return new PoissonWorkload(mechanics, readRate, writeRate, requestBytes, deadlines, limit.and(requests, nanos));
    }

    @Override
    public long requests() {
        return limit.requestsAt(rate());
    }

    @Override
    public boolean hasWrites() {
        return writeRate > 0;
    }

    @Override
    public String shape() {
        String random = "random " + Sizes.format(requestBytes);
        Budget ofWrites = deadlines.ofWrites(ClassNames.DEFAULT);
        String writesDue = ofWrites.equals(Deadlines.PAPER_WRITES) ? "" : ", " + due(ofWrites);
        if (readRate == 0) {
            return random + " writes" + writesDue;
        }
        String writes = Numbers.format(100 * writeRate / (readRate + writeRate), 0) + "% writes" + writesDue;
        return random + " reads, " + due(deadlines.ofReads(ClassNames.DEFAULT, mechanics))
                + (hasWrites() ? ", among " + writes : "");
    }

    private static String due(Budget budget) {
        return budget.equals(Budget.NONE)
                ? "with no deadline"
                : "due in " + budget.rounded().label();
    }

    @Override
    public String label() {
        return Numbers.format(readRate) + " reads/s"
                + (hasWrites() ? " + " + Numbers.format(writeRate) + " writes/s" : "")
                + (requestBytes == PAGE_BYTES ? "" : " of " + Sizes.format(requestBytes));
    }
}
