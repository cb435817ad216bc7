package io.duedisk.workload.job.file;

/**
 * Where in its target a job works, and how much it does there.
 *
 * @param increment added to the offset for each copy after the first
 * @param offsetAlignment for offsets that come from a percentage
 * @param ioSize how much to move, if that is not {@code size}
 * @param requests zero for no limit
 */
public record Extent(
        Amount offset,
        Amount increment,
        long offsetAlignment,
        Amount size,
        Amount ioSize,
        long requests,
        long loops,
        Setting offsetSource,
        Setting sizeSource) {

    /** Above any drive: a size that overshoots the disk by this much is a mistake, not a wish for all of it. */
    private static final long ABSURD_BYTES = 100L << 40;

    static Extent of(Section job, AccessPattern pattern) {
        FioUnits units = job.units();
        Amount size = job.get("size", units::amount, Amount.NONE);
        if (size.value() > ABSURD_BYTES) {
            throw job.lineOf("size").refusal("no disk is that large");
        }
        long alignment = job.count("offset_align", 0, FioUnits.MOST_BYTES, 0);
        return new Extent(
                job.get("offset", units::amount, Amount.NONE),
                job.get("offset_increment", units::amount, Amount.NONE),
                alignment > 0 ? alignment : pattern.smallestBytes(),
                size,
                job.get("io_size", units::amount, Amount.NONE),
                job.count("number_ios", 0, Integer.MAX_VALUE, 0),
                Math.max(1, job.count("loops", 0, Integer.MAX_VALUE, 1)),
                job.lineOf("offset", "offset_increment"),
                job.lineOf("size"));
    }

    /** Where one copy starts, in a target of this size. */
    public long startOf(int copy, long targetBytes) {
        long start = offset.of(targetBytes) + copy * increment.of(targetBytes);
        return offset.percent() || increment.percent()
                ? (start + offsetAlignment - 1) / offsetAlignment * offsetAlignment
                : start;
    }
}
