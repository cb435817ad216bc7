package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.Op;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The sizes of a job's reads, or of its writes, each with its share of the requests.
 *
 * @param shares empty if the size is drawn evenly from the multiples of {@code min} up to {@code max}
 */
public record BlockSizes(int min, int max, List<Share> shares) {
    /** A size, and its percentage of the requests. */
    public record Share(int bytes, int percent) {}

    private static final int DEFAULT_BYTES = 4096;
    private static final int MOST_SHARES = 64;

    static BlockSizes of(Section job, Op op) {
        FioNumbers numbers = job.numbers();
        Optional<BlockSizes> split = job.forDirection("bssplit", op, text -> split(numbers, text));
        Optional<BlockSizes> range = job.forDirection("bsrange", op, text -> range(numbers, text));
        if (split.isPresent()
                && range.isPresent()
                && job.lineOf("bssplit", "bsrange").key().equals("bsrange")) {
            throw job.refusal("bsrange", "fio would mix this with the bssplit above it; give one of them");
        }
        // Either of those wins over bs, wherever that stands.
        return split.or(() -> range).orElseGet(() -> {
            int bytes = job.forDirection("bs", op, numbers::blockSize).orElse(DEFAULT_BYTES);
            return new BlockSizes(bytes, bytes, List.of());
        });
    }

    private static BlockSizes range(FioNumbers numbers, String text) {
        if (!text.contains("-") && !text.contains(":")) {
            throw new BadInputException("write a range, such as 4k-64k");
        }
        Range ends = Range.parse(text, numbers::blockSize);
        return new BlockSizes((int) ends.min(), (int) ends.max(), List.of());
    }

    /** Sizes with no percentage, or with zero, share what the others leave. */
    private static BlockSizes split(FioNumbers numbers, String text) {
        List<Share> given = Stream.of(text.split(":", MOST_SHARES))
                .filter(entry -> !entry.isBlank())
                .map(entry -> entry.split("/", 2))
                .map(entry -> new Share(numbers.blockSize(entry[0]), numbers.percentAfterSlash(entry)))
                .toList();
        int total = given.stream().mapToInt(Share::percent).sum();
        int blanks = (int) given.stream().filter(share -> share.percent == 0).count();
        if (given.isEmpty() || total > 100) {
            throw new BadInputException("write sizes whose percentages add up to 100, such as 4k/70:64k/30");
        }
        List<Share> shares = given.stream()
                .map(share -> share.percent > 0 ? share : new Share(share.bytes, (100 - total) / blanks))
                .sorted(Comparator.comparingInt(Share::percent))
                .toList();
        IntSummaryStatistics sizes = given.stream().mapToInt(Share::bytes).summaryStatistics();
        return new BlockSizes(sizes.getMin(), sizes.getMax(), shares);
    }

    /** A size no larger than {@code room}, unless even the smallest is. */
    public int draw(SplittableRandom random, long room) {
        if (min == max) {
            return min;
        }
        long fitting = Math.max(min, Math.min(max, room));
        if (shares.isEmpty()) {
            return rounded(min + random.nextLong(room < max ? fitting / min * min : max));
        }
        int percent = random.nextInt(100);
        int chosen = min;
        // What the percentages leave over goes to the largest share, which is the last.
        for (Share share : shares) {
            chosen = share.percent > 0 && share.bytes <= fitting ? share.bytes : chosen;
            percent -= share.percent;
            if (percent < 0 && chosen == share.bytes) {
                break;
            }
        }
        return rounded(chosen);
    }

    private int rounded(long bytes) {
        return (int) Math.min(max, bytes / min * min);
    }

    public double mean() {
        if (shares.isEmpty()) {
            return (min + max) / 2.0;
        }
        int leftOver = 100 - shares.stream().mapToInt(Share::percent).sum();
        double sum = shares.stream()
                .mapToDouble(share -> (double) rounded(share.bytes) * share.percent)
                .sum();
        return (sum + (double) rounded(shares.get(shares.size() - 1).bytes) * leftOver) / 100;
    }

    public String label() {
        return Sizes.format(min) + (min == max ? "" : " to " + Sizes.format(max));
    }
}
