package io.duedisk.workload.job.file;

import java.util.List;
import java.util.Optional;

/**
 * Where in its target a job works, and how much it does there.
 *
 * @param increment added to the offset for each copy after the first
 * @param offsetAlignment for offsets that come from a percentage
 * @param size of all its files together; beside a {@code fileSize}, only how much to move
 * @param ioSize how much to move, if that is not {@code size}
 * @param requests zero for no limit
 */
public record Extent(
        Amount offset,
        Amount increment,
        long offsetAlignment,
        Amount size,
        Optional<FileSize> fileSize,
        Amount ioSize,
        long requests,
        long loops,
        Optional<Zones> zones,
        Setting offsetSource,
        Setting sizeSource) {

    /** Above any drive: a size that overshoots the disk by this much is a mistake, not a wish for all of it. */
    private static final long ABSURD_BYTES = 100L << 40;

    /** Each file's size is drawn from this range. */
    public record FileSize(long min, long max) {}

    /** fio's strided zones: the job moves {@code bytes} within a {@code range}, and then skips to the next. */
    public record Zones(long bytes, long range, long skip) {}

    static Extent of(Section job, AccessPattern pattern, Target target) {
        FioUnits units = job.units();
        Amount size = job.get("size", units::amount, Amount.NONE);
        if (size.value() > ABSURD_BYTES) {
            throw job.lineOf("size").refusal("no disk is that large");
        }
        if (job.isOn("file_append") && target.files().isWholeDisk()) {
            throw job.lineOf("file_append").refusal("only a file can be appended to");
        }
        long alignment = job.count("offset_align", 0, FioUnits.MOST_BYTES, 0);
        int devices = target.sharedAmong();
        return new Extent(
                job.get("offset", units::amount, Amount.NONE),
                job.get("offset_increment", units::amount, Amount.NONE),
                alignment > 0 ? alignment : pattern.smallestBytes(),
                size.sharedAmong(devices),
                job.find("filesize").map(line -> line.parse(text -> fileSize(units, text))),
                job.get("io_size", units::amount, Amount.NONE).sharedAmong(devices),
                (job.count("number_ios", 0, Integer.MAX_VALUE, 0) + devices - 1) / devices,
                Math.max(1, job.count("loops", 0, Integer.MAX_VALUE, 1)),
                zones(job, pattern, target),
                job.lineOf("offset", "offset_increment"),
                job.find("filesize").orElse(job.lineOf("size")));
    }

    private static FileSize fileSize(FioUnits units, String text) {
        List<Long> ends = FioUnits.range(text).stream()
                .map(end -> units.bytes(end, 1, ABSURD_BYTES))
                .sorted()
                .toList();
        return new FileSize(ends.get(0), ends.get(1));
    }

    private static Optional<Zones> zones(Section job, AccessPattern pattern, Target target) {
        if (job.find("zonemode").filter(mode -> mode.keyword().equals("zbd")).isPresent()) {
            throw job.lineOf("zonemode")
                    .refusal("zonemode changes the I/O in a way that duedisk does not model; only strided zones are");
        }
        long bytes = job.count("zonesize", 0, FioUnits.MOST_BYTES, 0);
        long givenRange = job.count("zonerange", 0, FioUnits.MOST_BYTES, 0);
        long range = givenRange > 0 ? givenRange : bytes;
        // Files written for earlier fios have a zonesize and no mode.
        if (job.find("zonemode").isPresent()
                && job.choice("zonemode", "none", "strided").equals("none") == (bytes > 0)) {
            throw job.lineOf("zonemode").refusal("zonemode=strided and zonesize go together");
        } else if (bytes == 0) {
            return Optional.empty();
        } else if (target.files().names().size() > 1) {
            throw job.lineOf("zonesize")
                    .refusal("fio ignores zones in a job with several files; give one or the other");
        } else if (range < pattern.neededBytes()) {
            throw job.lineOf("zonesize", "zonerange").refusal("a zone must hold at least one block");
        }
        return Optional.of(new Zones(bytes, range, job.count("zoneskip", 0, FioUnits.MOST_BYTES, 0)));
    }

    /** Where one copy starts, in a target of this size. */
    public long startOf(int copy, long targetBytes) {
        long start = offset.of(targetBytes) + copy * increment.of(targetBytes);
        return offset.percent() || increment.percent()
                ? (start + offsetAlignment - 1) / offsetAlignment * offsetAlignment
                : start;
    }
}
