package io.duedisk.workload.job.file;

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
public record WorkArea(
        BytesOrPercent offset,
        BytesOrPercent increment,
        long offsetAlignment,
        BytesOrPercent size,
        Optional<Range> fileSize,
        BytesOrPercent ioSize,
        long requests,
        long loops,
        Optional<Zones> zones,
        Setting offsetSource,
        Setting sizeSource) {

    /** Above any drive: a size that overshoots the disk by this much is a mistake, not a wish for all of it. */
    private static final long ABSURD_BYTES = 100L << 40;

    /** fio's strided zones: the job moves {@code bytes} within a {@code range}, and then skips to the next. */
    public record Zones(long bytes, long range, long skip) {}

    static WorkArea of(Section job, AccessPattern pattern, Target target) {
        FioNumbers numbers = job.numbers();
        BytesOrPercent size = job.get("size", numbers::amount, BytesOrPercent.NONE);
        if (size.value() > ABSURD_BYTES) {
            throw job.refusal("size", "no disk is that large");
        }
        if (job.isOn("file_append") && target.files().isWholeDisk()) {
            throw job.refusal("file_append", "only a file can be appended to");
        }
        long alignment = job.count("offset_align", 0, FioNumbers.MOST_BYTES, 0);
        int devices = target.sharedAmong();
        return new WorkArea(
                job.get("offset", numbers::amount, BytesOrPercent.NONE),
                job.get("offset_increment", numbers::amount, BytesOrPercent.NONE),
                alignment > 0 ? alignment : pattern.smallestBytes(),
                size.sharedAmong(devices),
                job.find("filesize")
                        .map(line -> line.parse(text -> Range.parse(text, end -> numbers.bytes(end, 1, ABSURD_BYTES)))),
                job.get("io_size", numbers::amount, BytesOrPercent.NONE).sharedAmong(devices),
                (job.count("number_ios", 0, Integer.MAX_VALUE, 0) + devices - 1) / devices,
                Math.max(1, job.count("loops", 0, Integer.MAX_VALUE, 1)),
                zones(job, pattern, target),
                job.lineOf("offset", "offset_increment"),
                job.find("filesize").orElse(job.lineOf("size")));
    }

    private static Optional<Zones> zones(Section job, AccessPattern pattern, Target target) {
        if (job.find("zonemode").filter(mode -> mode.keyword().equals("zbd")).isPresent()) {
            throw job.refusal(
                    "zonemode",
                    "zonemode changes the I/O in a way that duedisk does not model; only strided zones are");
        }
        long bytes = job.count("zonesize", 0, FioNumbers.MOST_BYTES, 0);
        long givenRange = job.count("zonerange", 0, FioNumbers.MOST_BYTES, 0);
        long range = givenRange > 0 ? givenRange : bytes;
        // Files written for earlier fios have a zonesize and no mode.
        if (job.has("zonemode") && job.choice("zonemode", "none", "strided").equals("none") == (bytes > 0)) {
            throw job.refusal("zonemode", "zonemode=strided and zonesize go together");
        } else if (bytes == 0) {
            return Optional.empty();
        } else if (target.files().names().size() > 1) {
            throw job.refusal("zonesize", "fio ignores zones in a job with several files; give one or the other");
        } else if (range < pattern.neededBytes()) {
            throw job.lineOf("zonesize", "zonerange").refusal("a zone must hold at least one block");
        }
        return Optional.of(new Zones(bytes, range, job.count("zoneskip", 0, FioNumbers.MOST_BYTES, 0)));
    }

    /** Where one copy starts, in a target of this size. */
    public long startOf(int copy, long targetBytes) {
        long start = offset.of(targetBytes) + copy * increment.of(targetBytes);
        return offset.percent() || increment.percent()
                ? (start + offsetAlignment - 1) / offsetAlignment * offsetAlignment
                : start;
    }
}
