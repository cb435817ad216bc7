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

/** Chooses the place and size of each request of one copy of a job, until it has done its amount. */
final class Cursor {
    record Block(long offset, int length) {}

    /** Reads and writes each keep their own place, counted from the region's start. */
    private static final class Lane {
        final AccessPattern.Direction direction;
        final RandomBlocks blocks;
        long lastStart;
        long lastEnd;

        Lane(AccessPattern.Direction direction, RandomBlocks blocks) {
            this.direction = direction;
            this.blocks = blocks;
        }
    }

    private final AccessPattern pattern;
    private final Region region;
    private final SplittableRandom random;
    private final Map<Op, Lane> lanes = new EnumMap<>(Op.class);
    private final Quota quota;
    private long bytes;
    private long requests;
    private long passes;

    Cursor(Job job, Region region, SplittableRandom random) {
        this.region = region;
        this.random = random;
        pattern = job.pattern();
        quota = Quota.of(job, region);
        // Directions with the same blocks share their map and their hot blocks.
        Map<Long, RandomBlocks> byCount = new HashMap<>();
        pattern.directions().forEach((op, direction) -> {
            long count = (region.bytes() - direction.sizes().min()) / direction.alignment() + 1;
            lanes.put(
                    op,
                    new Lane(
                            direction,
                            byCount.computeIfAbsent(
                                    count, blocks -> RandomBlocks.of(pattern.spread(), blocks, random))));
        });
    }

    Op drawDirection() {
        return random.nextInt(100) < pattern.readPercent() ? Op.READ : Op.WRITE;
    }

    /** Null if the job has done its amount. */
    @Nullable
    Block next(Op op) {
        Lane lane = requireNonNull(lanes.get(op));
        boolean inRun = requests % pattern.runLength() != 0;
        long start = lane.lastEnd == 0 ? 0 : lane.lastEnd + pattern.holeBytes();
        boolean jumps = pattern.random()
                && (!fits(lane, start) || (!inRun && random.nextInt(100) < lane.direction.randomPercent()));
        if (inRun && pattern.repeatsInRun()) {
            start = lane.lastStart;
            jumps = false;
        } else if (jumps) {
            passes += lane.blocks.isExhausted() ? 1 : 0;
            start = lane.blocks.next() * lane.direction.alignment();
        } else if (!fits(lane, start)) {
            passes++;
            start = 0;
        }
        if (bytes >= quota.bytes() || requests >= quota.requests() || passes >= quota.passes()) {
            return null;
        }
        BlockSizes sizes = lane.direction.sizes();
        int length = sizes.draw(random, region.bytes() - start);
        if (jumps) {
            int wanted = (length + sizes.min() - 1) / sizes.min();
            length = Math.min(length, lane.blocks.claim(start / lane.direction.alignment(), wanted) * sizes.min());
        }
        lane.lastStart = start;
        lane.lastEnd = start + length;
        bytes += length;
        requests++;
        return new Block(region.start() + start, length);
    }

    private boolean fits(Lane lane, long start) {
        BlockSizes sizes = lane.direction.sizes();
        long room = sizes.min() == sizes.max() ? region.limit() - region.start() : region.bytes();
        return start < region.bytes() && start + sizes.min() <= room;
    }
}
