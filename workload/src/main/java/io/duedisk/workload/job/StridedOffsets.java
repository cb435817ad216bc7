package io.duedisk.workload.job;

import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.AccessPattern;
import io.duedisk.workload.job.file.WorkArea;
import java.util.SplittableRandom;

/** fio's strided zones: a window that moves along the file, and comes back to the start when it has left the end. */
final class StridedOffsets implements Offsets {
    private final AccessPattern pattern;
    private final WorkArea.Zones zones;
    private final Region region;
    private final SplittableRandom random;
    private FileOffsets zone;
    private long zoneStart;
    private long zoneBytes;

    StridedOffsets(AccessPattern pattern, WorkArea.Zones zones, Region region, SplittableRandom random) {
        this.pattern = pattern;
        this.zones = zones;
        this.region = region;
        this.random = random;
        zone = zoneAt(region.start());
    }

    private FileOffsets zoneAt(long start) {
        zoneStart = start + pattern.neededBytes() > region.limit() ? region.start() : start;
        zoneBytes = 0;
        long end = Math.min(zoneStart + zones.range(), region.limit());
        return new FileOffsets(pattern, new Region(zoneStart, end - zoneStart, zoneStart, end), random);
    }

    /** Only a zone that the end of the file cuts short ends a pass. */
    @Override
    public boolean isFinished(Op op, boolean inRun) {
        return zoneStart + zones.range() > region.limit() && zoneBytes < zones.bytes() && zone.isFinished(op, inRun);
    }

    @Override
    public Block next(Op op, boolean inRun) {
        if (zoneBytes >= zones.bytes() || isFinished(op, inRun)) {
            zone = zoneAt(zoneStart + zones.range() + zones.skip());
        }
        Block block = zone.next(op, inRun);
        zoneBytes += block.length();
        return block;
    }
}
