package io.duedisk.workload.job;

import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.WorkArea;
import java.util.List;

/** How much one copy of a job does, if its time allows. It stops at the first of these; {@link Long#MAX_VALUE} is none. */
record Quota(long bytes, long requests, long passes) {
    private static final long NONE = Long.MAX_VALUE;

    static Quota of(Job job, List<Region> files) {
        if (job.lifetime().timeBased()) {
            return new Quota(NONE, NONE, NONE);
        }
        WorkArea area = job.area();
        boolean byAmount = area.ioSize().isGiven();
        long size =
                Math.min(bytesOf(files), area.size().isInBytes() ? area.size().value() : NONE);
        long perLoop = byAmount ? Math.max(1, area.ioSize().of(size)) : size;
        // A last block that runs over the region counts whole, and must not be taken from the next loop.
        int block = job.pattern().smallestBytes();
        perLoop = (perLoop + block - 1) / block * block;
        return new Quota(
                perLoop > NONE / area.loops() ? NONE : perLoop * area.loops(),
                area.requests() == 0 ? NONE : area.requests() * area.loops(),
                byAmount ? NONE : area.loops());
    }

    static long bytesOf(List<Region> files) {
        return files.stream().mapToLong(Region::bytes).sum();
    }
}
