package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.AccessPattern;
import io.duedisk.workload.job.file.BlockSizes;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** Chooses the offset and size of each request within one region. */
final class FileOffsets implements Offsets {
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

    FileOffsets(AccessPattern pattern, Region region, SplittableRandom random) {
        this.pattern = pattern;
        this.region = region;
        this.random = random;
        // Directions with the same blocks share their map and their hot blocks.
        Map<Long, RandomBlocks> byCount = new HashMap<>();
        pattern.directions().forEach((op, direction) -> {
            long count = (region.bytes() - direction.sizes().min()) / direction.alignment() + 1;
            RandomBlocks blocks =
                    byCount.computeIfAbsent(count, any -> RandomBlocks.of(pattern.distribution(), count, random));
            positions.put(op, new Position(direction, blocks));
        });
    }

    @Override
    public boolean isFinished(Op op, boolean inRun) {
        Position position = requireNonNull(positions.get(op));
        if (inRun && (pattern.repeatsInRun() || fits(position, following(position)))) {
            return false;
        }
        return pattern.random() ? position.blocks.isExhausted() : !fits(position, following(position));
    }

    @Override
    public Block next(Op op, boolean inRun) {
        Position position = requireNonNull(positions.get(op));
        long start = following(position);
        boolean jumps = pattern.random()
                && (!fits(position, start) || (!inRun && random.nextInt(100) < position.direction.randomPercent()));
        if (inRun && pattern.repeatsInRun()) {
            start = position.lastStart;
            jumps = false;
        } else if (jumps) {
            start = position.blocks.next() * position.direction.alignment();
        } else if (!fits(position, start)) {
            start = 0;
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
        return new Block(region.start() + start, length);
    }

    /** In fio, a hole that reaches the end of a whole file leads back to its start, within the same pass. */
    private long following(Position position) {
        long fileBytes = region.limit() - region.base();
        long start = position.lastEnd == 0 ? 0 : position.lastEnd + pattern.holeBytes();
        return region.start() == region.base() && position.lastEnd < fileBytes && start >= fileBytes ? 0 : start;
    }

    private boolean fits(Position position, long start) {
        BlockSizes sizes = position.direction.sizes();
        long room = sizes.min() == sizes.max() ? region.limit() - region.start() : region.bytes();
        return start < region.bytes() && start + sizes.min() <= room;
    }
}
