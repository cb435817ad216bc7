package io.duedisk.workload.job.file;

import static java.util.Objects.requireNonNull;

import io.duedisk.workload.Op;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a job's requests are, and how each one's offset follows from the last.
 *
 * @param directions those in which it makes any requests
 * @param runLength in a random job, the requests from one random offset to the next
 * @param repeatsInRun whether a run stays on its block, instead of going on from it
 * @param holeBytes in a sequential job, what is skipped after each request
 */
public record AccessPattern(
        boolean random,
        int readPercent,
        Map<Op, Direction> directions,
        RandomDistribution distribution,
        long runLength,
        boolean repeatsInRun,
        long holeBytes,
        FileService fileService) {

    /** Reads or writes. Those beyond {@code randomPercent} go on from the last request. */
    public record Direction(BlockSizes sizes, int alignment, int randomPercent) {}

    static AccessPattern of(Section job) {

        Setting rw = job.lineOf("rw");
        String[] mode =
                job.get("rw", text -> text.toLowerCase(Locale.ROOT), "read").split("\\s*:\\s*", 2);
        int readPercent = switch (mode[0]) {
            case "read", "randread" -> 100;
            case "write", "randwrite" -> 0;
            case "rw", "readwrite", "randrw" -> mix(job);
            case "trim", "randtrim", "trimwrite", "randtrimwrite" -> throw rw.refusal("trims are not modelled");
            default -> throw rw.refusal("write read, write, rw, randread, randwrite or randrw");
        };
        boolean random = mode[0].startsWith("rand");
        if (mode.length > 1 && mode[1].startsWith("-")) {
            throw rw.refusal("going backwards is not modelled");
        }
        long suffix = mode.length == 1
                ? 0
                : rw.parse(text -> job.numbers().count(mode[1], random ? 1 : 0, FioNumbers.MOST_BYTES));
        Map<Op, Direction> directions = new EnumMap<>(Op.class);
        if (readPercent > 0) {
            directions.put(Op.READ, direction(job, Op.READ, random));
        }
        if (readPercent < 100) {
            directions.put(Op.WRITE, direction(job, Op.WRITE, random));
            checkNoVerifying(job);
        }
        boolean aligned = directions.values().stream().allMatch(each -> each.alignment == each.sizes.min());
        return new AccessPattern(
                random,
                readPercent,
                directions,
                RandomDistribution.of(job, aligned),
                random ? Math.max(1, suffix) : 1,
                job.choice("rw_sequencer", "sequential", "identical").equals("identical"),
                random ? 0 : suffix,
                FileService.of(job));
    }

    private static int mix(Section job) {
        String last = job.lineOf("rwmixread", "rwmixwrite").key();
        return (int)
                (last.equals("rwmixwrite") ? 100 - job.count(last, 0, 100, 0) : job.count("rwmixread", 0, 100, 50));
    }

    private static Direction direction(Section job, Op op, boolean random) {

        BlockSizes sizes = BlockSizes.of(job, op);
        int alignment = job.forDirection("ba", op, job.numbers()::blockSize).orElse(sizes.min());
        int randomPercent = job.countFor("percentage_random", op, 0, 100, 100);
        return random ? new Direction(sizes, alignment, randomPercent) : new Direction(sizes, sizes.min(), 0);
    }

    private static void checkNoVerifying(Section job) {

        if (!job.has("verify")) {
            job.find("verify_pattern")
                    .ifPresent(line -> job.warn(line, "fio would read the writes back, which is left out here"));
        } else if (!job.lineOf("verify").text().equals("0") && (!job.has("do_verify") || job.isOn("do_verify"))) {
            if (!job.isOn("time_based")
                    || !job.has("runtime")
                    || job.count("verify_backlog", 0, Long.MAX_VALUE, 0) > 0) {
                throw job.refusal(
                        "verify", "reading the writes back is not modelled; add do_verify=0, or use load --verify");
            }
            job.warn("verify", "as in fio, a time_based job never comes to read its writes back");
        }
    }

    /** Whether its reads and writes differ in size and share fio's random map, which then ends the job early. */
    public boolean mixesSizesInOneMap() {
        return random && smallestBytes() != neededBytes() && distribution.equals(new RandomDistribution.Uniform(false));
    }

    public Direction of(Op op) {
        return requireNonNull(directions.get(op));
    }

    public int smallestBytes() {
        return Collections.min(minimumSizes());
    }

    /** The least room in which both directions can make a request. */
    public int neededBytes() {
        return Collections.max(minimumSizes());
    }

    private List<Integer> minimumSizes() {
        return directions.values().stream().map(each -> each.sizes.min()).toList();
    }

    public double meanBytes() {
        return directions.keySet().stream().mapToDouble(this::meanBytes).sum();
    }

    /** One direction's part of {@link #meanBytes()}. */
    public double meanBytes(Op op) {
        return of(op).sizes.mean() * (op == Op.READ ? readPercent : 100 - readPercent) / 100;
    }

    public String label() {
        return (random ? "random " : "sequential ")
                + directions.keySet().stream()
                        .map(op -> op.label() + "s of " + of(op).sizes.label())
                        .collect(Collectors.joining(" and "));
    }
}
