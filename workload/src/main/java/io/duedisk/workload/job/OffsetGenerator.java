package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.AccessPattern;
import io.duedisk.workload.job.file.BlockSizes;
import io.duedisk.workload.job.file.Job;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Chooses the offset and size of each request of one copy of a job, until it has done its amount. */
final class OffsetGenerator {
    record Block(long offset, int length) {}

    /** Reads and writes each keep their own position, counted from the region's start. */
    private static final class Position {
        final AccessPattern.Direction direction;
        final RandomBlocks blocks;
        long lastStart;
        long lastEnd;

        Position(AccessPattern.Direction direction, RandomBlocks blocks) {
            this.direction = direction;
            this.blocks = blocks;
        }
    }

    private final AccessPattern pattern;
    private final Region region;
    private final SplittableRandom random;
    private final Map<Op, Position> positions = new EnumMap<>(Op.class);
    private final Quota quota;
    private long bytes;
    private long requests;
    private long rampRequests;
    private long passes;

    OffsetGenerator(Job job, Region region, SplittableRandom random) {
        this.region = region;
        this.random = random;
        pattern = job.pattern();
        quota = Quota.of(job, region);
        // Directions with the same blocks share their map and their hot blocks.
        Map<Long, RandomBlocks> byCount = new HashMap<>();
        pattern.directions().forEach((op, direction) -> {
            long count = (region.bytes() - direction.sizes().min()) / direction.alignment() + 1;
            RandomBlocks blocks =
                    byCount.computeIfAbsent(count, any -> RandomBlocks.of(pattern.distribution(), count, random));
            positions.put(op, new Position(direction, blocks));
        });
    }

    Op drawDirection() {
        return random.nextInt(100) < pattern.readPercent() ? Op.READ : Op.WRITE;
    }

    /** Null if the job has done its amount. */
    @Nullable
    Block next(Op op, boolean inRamp) {
        Position position = requireNonNull(positions.get(op));
        boolean inRun = requests % pattern.runLength() != 0;
        long start = position.lastEnd == 0 ? 0 : position.lastEnd + pattern.holeBytes();
        boolean jumps = pattern.random()
                && (!fits(position, start) || (!inRun && random.nextInt(100) < position.direction.randomPercent()));
        if (inRun && pattern.repeatsInRun()) {
            start = position.lastStart;
            jumps = false;
        } else if (jumps) {
            passes += position.blocks.isExhausted() ? 1 : 0;
            start = position.blocks.next() * position.direction.alignment();
        } else if (!fits(position, start)) {
            passes++;
            start = 0;
        }
        // fio counts number_ios afresh when the ramp ends, but not bytes.
        long counted = inRamp ? requests : requests - rampRequests;
        if (bytes >= quota.bytes() || counted >= quota.requests() || passes >= quota.passes()) {
            return null;
        }
        BlockSizes sizes = position.direction.sizes();
        int length = sizes.draw(random, region.bytes() - start);
        if (jumps) {
            int wanted = (length + sizes.min() - 1) / sizes.min();
            length = Math.min(
                    length, position.blocks.claim(start / position.direction.alignment(), wanted) * sizes.min());
        }
        position.lastStart = start;
        position.lastEnd = start + length;
        bytes += length;
        requests++;
        rampRequests += inRamp ? 1 : 0;
        return new Block(region.start() + start, length);
    }

    private boolean fits(Position position, long start) {
        BlockSizes sizes = position.direction.sizes();
        long room = sizes.min() == sizes.max() ? region.limit() - region.start() : region.bytes();
        return start < region.bytes() && start + sizes.min() <= room;
    }
}
