package io.duedisk.workload.job.file;

import io.duedisk.workload.Op;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * When a job sends its requests.
 *
 * @param rates of the directions that have one
 * @param openLoop whether all have
 * @param refillDepth once the queue is full, it empties to this before it is filled again
 * @param thinksAfterIssues whether {@code thinkBlocks} counts the requests sent, instead of those completed
 * @param flushIntervals a flush follows each write whose number is a multiple of one of these
 */
public record Pacing(
        Map<Op, Rate> rates,
        boolean openLoop,
        int depth,
        int refillDepth,
        long thinkNanos,
        long thinkBlocks,
        boolean thinksAfterIssues,
        List<Long> flushIntervals,
        boolean flushesAtEnd) {

    public static final int MOST_DEPTH = 65_536;
    private static final long MOST_IOPS = 1_000_000;

    /**
     * One direction's rate.
     *
     * @param amount a second, of bytes or else of requests
     * @param poisson whether the gaps are exponential, instead of even
     */
    public record Rate(double amount, boolean ofBytes, boolean poisson) {
        public double requestsPerSecond(BlockSizes sizes) {
            return ofBytes ? amount / sizes.mean() : amount;
        }

        /** From a request of this length to the next. */
        public double gapNanos(int length, SplittableRandom random) {
            double mean = 1e9 * (ofBytes ? length : 1) / amount;
            return poisson ? -Math.log(1 - random.nextDouble()) * mean : mean;
        }
    }

    static Pacing of(Section job, AccessPattern pattern, Target target) {
        Map<Op, Rate> rates = new EnumMap<>(Op.class);
        pattern.directions()
                .forEach((op, each) ->
                        rate(job, op, each.sizes(), target.sharedAmong()).ifPresent(rate -> rates.put(op, rate)));
        long thinkNanos = job.get("thinktime", text -> FioNumbers.nanos(text, TimeUnit.MICROSECONDS), 0L);
        if (thinkNanos > 0 && !rates.isEmpty()) {
            throw job.refusal("thinktime", "a job with a rate keeps its own times, so it cannot also think");
        }
        if (rates.size() == 2 && job.has("rwmixread", "rwmixwrite")) {
            job.warn(
                    job.lineOf("rwmixread", "rwmixwrite"),
                    "as in fio, reads and writes each get the whole rate, and that sets the mix");
        }
        int depth = (int) job.count("iodepth", 1, MOST_DEPTH, 1);
        if (depth > 1 && target.synchronous()) {
            job.warn("iodepth", "as in fio, a synchronous engine keeps the depth at 1; set ioengine=libaio or nbd");
            depth = 1;
        }
        Pacing whole = new Pacing(
                rates,
                rates.size() == pattern.directions().size(),
                depth,
                refillDepth(job, depth),
                thinkNanos,
                job.count("thinktime_blocks", 0, Integer.MAX_VALUE, 1),
                job.choice("thinktime_blocks_type", "complete", "issue").equals("issue"),
                Stream.of("fsync", "fdatasync")
                        .map(key -> job.count(key, 0, Integer.MAX_VALUE, 0))
                        .filter(interval -> interval > 0)
                        .toList(),
                pattern.readPercent() < 100 && (job.isOn("end_fsync") || job.isOn("fsync_on_close")));
        return whole.withDepth((depth + target.sharedAmong() - 1) / target.sharedAmong());
    }

    /** fio reaps a batch at a time, until it is at or under the low mark. */
    private static int refillDepth(Section job, int depth) {
        int batch = (int) Math.max(1, job.count("iodepth_batch_complete_min", 0, MOST_DEPTH, 1));
        long low = job.count("iodepth_low", 0, MOST_DEPTH, 0);
        int left = depth - batch;
        while (low > 0 && left > low) {
            left -= batch;
        }
        return Math.max(0, left);
    }

    /** Wherever fio turns requests into bytes or back, it goes by the smallest block. */
    private static Optional<Rate> rate(Section job, Op op, BlockSizes sizes, int devices) {
        FioNumbers numbers = job.numbers();
        long bytes = job.forDirection("rate", op, text -> numbers.bytes(text, 0, FioNumbers.MOST_BYTES))
                .orElse(0L);
        long iops = job.forDirection("rate_iops", op, text -> numbers.count(text, 0, MOST_IOPS))
                .orElse(0L);
        if (bytes > 0 && iops > 0) {
            throw job.lineOf("rate", "rate_iops").refusal("fio takes rate or rate_iops, not both");
        }
        if (bytes / sizes.min() > MOST_IOPS) {
            throw job.refusal("rate", "that is over " + MOST_IOPS + " requests a second");
        }
        boolean poisson = job.choice("rate_process", "linear", "poisson").equals("poisson");
        if (iops > 0) {
            boolean counted = poisson || !sizes.shares().isEmpty();
            return Optional.of(new Rate((double) iops * (counted ? 1 : sizes.min()) / devices, !counted, poisson));
        }
        if (bytes > 0 && poisson) {
            double requests = (double) bytes / sizes.min();
            return Optional.of(new Rate((requests < 1 ? requests : Math.floor(requests)) / devices, false, true));
        }
        return bytes > 0 ? Optional.of(new Rate((double) bytes / devices, true, false)) : Optional.empty();
    }

    /** A queue that was refilled only when it had drained still is. */
    public Pacing withDepth(int other) {
        int refill = refillDepth == depth - 1 ? other - 1 : (int) ((long) refillDepth * other / depth);
        return new Pacing(
                rates,
                openLoop,
                other,
                refill,
                thinkNanos,
                thinkBlocks,
                thinksAfterIssues,
                flushIntervals,
                flushesAtEnd);
    }

    public boolean flushes() {
        return flushesAtEnd || !flushIntervals.isEmpty();
    }

    public boolean flushesAfter(long writes) {
        return !flushIntervals.isEmpty() && flushIntervals.stream().anyMatch(interval -> writes % interval == 0);
    }
}
