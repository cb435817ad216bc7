package io.duedisk.workload.job.file;

import io.duedisk.disk.Priority;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.workload.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A job's I/O priority, and the shares of its requests that have another one. Each share is reported as a class of its
 * own.
 */
public record Priorities(Priority base, List<Share> shares) {
    private static final List<Priority> BY_NUMBER = List.of(Priority.BE, Priority.RT, Priority.BE, Priority.IDLE);

    private static final int MOST_HINT = 1023;

    /**
     * A percentage of the reads or of the writes.
     *
     * @param bytes the size of the requests that it is drawn from, or zero for any
     * @param hint the number of one of the drive's duration limits, or zero
     */
    public record Share(Op op, int bytes, int percent, Priority priority, int hint) {
        /** Such as {@code lookup-rt}, or {@code lookup-be-hint2}. */
        public String className(String jobClass) {
            return jobClass + "-" + priority.name().toLowerCase(Locale.ROOT) + (hint == 0 ? "" : "-hint" + hint);
        }
    }

    static Priorities of(Section job, Set<Op> directions) {
        Priority base = BY_NUMBER.get((int) job.count("prioclass", 0, 3, 0));

        List<Share> shares =
                directions.stream().flatMap(op -> shares(job, op).stream()).toList();
        warnOfWhatIsIgnored(job, shares);
        boolean allAlike = shares.size() == directions.size()
                && shares.stream().allMatch(share -> share.bytes == 0 && share.percent == 100)
                && shares.stream().map(share -> share.className("")).distinct().count() == 1;
        return allAlike ? new Priorities(shares.get(0).priority, List.of()) : new Priorities(base, shares);
    }

    private static List<Share> shares(Section job, Op op) {
        // As in fio, a share that names no class is real time.
        Priority priority = BY_NUMBER.get(job.countFor("cmdprio_class", op, 1, 3, 1));
        int hint = job.countFor("cmdprio_hint", op, 0, MOST_HINT, 0);
        Share plain = new Share(op, 0, job.countFor("cmdprio_percentage", op, 0, 100, 0), priority, hint);
        Optional<List<Share>> bySize =
                job.forDirection("cmdprio_bssplit", op, text -> split(job.numbers(), text, plain));
        if (bySize.isPresent() && plain.percent > 0) {
            throw job.refusal("cmdprio_bssplit", "fio takes cmdprio_percentage or cmdprio_bssplit, not both");
        }
        return bySize.orElse(List.of(plain)).stream()
                .filter(share -> share.percent > 0)
                .toList();
    }

    private static List<Share> split(FioNumbers numbers, String text, Share defaults) {
        List<Share> shares = new ArrayList<>();
        for (String entry : text.split(":", -1)) {
            String[] parts = entry.split("/", -1);
            if (parts.length == 3 || parts.length > 5) {
                throw new BadInputException(
                        "write size/percentage, perhaps followed by /class/level or /class/level/hint");
            }
            boolean stated = parts.length > 3;
            Share share = new Share(
                    defaults.op,
                    numbers.blockSize(parts[0]),
                    numbers.percentAfterSlash(parts),
                    stated ? BY_NUMBER.get((int) numbers.count(parts[2], 0, 3)) : defaults.priority,
                    parts.length == 5 ? (int) numbers.count(parts[4], 0, MOST_HINT) : stated ? 0 : defaults.hint);
            shares.add(share);
            if (shares.stream()
                            .filter(each -> each.bytes == share.bytes)
                            .mapToInt(Share::percent)
                            .sum()
                    > 100) {
                throw new BadInputException("the percentages of one size add up to over 100");
            }
        }
        return shares;
    }

    private static void warnOfWhatIsIgnored(Section job, List<Share> shares) {
        Optional<Setting> splitWithLevels =
                job.find("cmdprio_bssplit").filter(split -> split.text().matches(".*/\\d+/\\d+/\\d.*"));
        job.find("prio", "cmdprio")
                .or(() -> splitWithLevels)
                .ifPresent(level -> job.warn(
                        level,
                        "levels within a priority class are ignored, as they are by mq-deadline and by the drive"));
        if (job.count("priohint", 0, MOST_HINT, 0) > 0 || shares.stream().anyMatch(share -> share.hint > 0)) {
            job.warn(
                    job.lineOf("priohint", "cmdprio_hint", "cmdprio_bssplit"),
                    "a hint picks a duration limit that is set in the drive, not in this file; give that limit with --deadline CLASS=TIME and --hints cdl");
        }
        if (job.has("cmdprio_class", "cmdprio_hint") && !job.has("cmdprio_percentage", "cmdprio_bssplit")) {
            job.warn(
                    job.lineOf("cmdprio_class", "cmdprio_hint"),
                    "as in fio, this has no effect without cmdprio_percentage or cmdprio_bssplit");
        }
    }

    /** The share that a request falls in, if any. */
    public @Nullable Share draw(Op op, int length, SplittableRandom random) {
        int percent = random.nextInt(100);
        for (Share share : shares) {
            if (share.op == op && (share.bytes == 0 || share.bytes == length)) {
                percent -= share.percent;
                if (percent < 0) {
                    return share;
                }
            }
        }
        return null;
    }
}
