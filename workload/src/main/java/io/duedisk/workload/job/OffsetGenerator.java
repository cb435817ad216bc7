package io.duedisk.workload.job;

import io.duedisk.workload.Op;
import io.duedisk.workload.job.file.AccessPattern;
import io.duedisk.workload.job.file.FileService;
import io.duedisk.workload.job.file.Job;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Chooses the file, offset and size of each request of one copy of a job, until it has done its amount. */
final class OffsetGenerator {
    private final AccessPattern pattern;
    private final SplittableRandom random;
    private final List<Offsets> files;
    private final Quota quota;
    private final long mostBytes;

    /** In a job that runs for a time, fio starts a file's random map again as soon as it is full. */
    private final boolean filesNeverFinish;

    /** The files that this pass has not finished, and the index of the one in use. */
    private final List<Offsets> unfinished;

    /** Those that this pass has not yet used, and so are still at the end of the last one. */
    private final Set<Offsets> restarted = new HashSet<>();

    private int current = -1;
    private long leftInFile;
    private long bytes;
    private long requests;
    private long rampRequests;
    private long passes;

    OffsetGenerator(Job job, List<Region> regions, SplittableRandom random) {
        this.random = random;
        pattern = job.pattern();
        quota = Quota.of(job, regions);
        filesNeverFinish = job.lifetime().timeBased() && (pattern.random() || regions.size() == 1);
        files = regions.stream()
                .map(region -> job.area()
                        .zones()
                        .<Offsets>map(zones -> new StridedOffsets(pattern, zones, region, random))
                        .orElseGet(() -> new FileOffsets(pattern, region, random)))
                .toList();
        unfinished = new ArrayList<>(files);
        boolean endsEarly = pattern.mixesSizesInOneMap() && quota.passes() != Long.MAX_VALUE;
        mostBytes = endsEarly
                ? Math.max(1, (long) (quota.bytes() * shareBeforeOverflow(random.nextDouble())))
                : quota.bytes();
    }

    /**
     * fio moves a draw that hits a used block on to the next free one, and ends the job if a large block is thereby moved
     * off the end. Whatever the size, the chance that this has not happened by a share s of it is (1 - s) e^s, as in
     * hashing with linear probing. This solves that for s.
     */
    private static double shareBeforeOverflow(double chance) {
        double share = 0;
        for (double step = 0.5; step > 1e-9; step /= 2) {
            share += (1 - share - step) * Math.exp(share + step) > chance ? step : 0;
        }
        return share;
    }

    Op drawDirection() {
        return random.nextInt(100) < pattern.readPercent() ? Op.READ : Op.WRITE;
    }

    /** Null if the job has done its amount. */
    Offsets.@Nullable Block next(Op op, boolean inRamp) {
        boolean inRun = requests % pattern.runLength() != 0;
        Offsets file = nextFile(op, inRun);
        // fio counts number_ios afresh when the ramp ends, but not bytes.
        long counted = inRamp ? requests : requests - rampRequests;
        if (bytes >= mostBytes || counted >= quota.requests() || passes >= quota.passes()) {
            return null;
        }
        Offsets.Block block = file.next(op, inRun);
        bytes += block.length();
        requests++;
        rampRequests += inRamp ? 1 : 0;
        return block;
    }

    private Offsets nextFile(Op op, boolean inRun) {
        FileService service = pattern.fileService();
        while (true) {
            if (leftInFile-- == 0) {
                int open = Math.min(unfinished.size(), service.openFiles());
                current = service.random() && open > 1 ? random.nextInt(open) : (current + 1) % open;
                leftInFile = service.runLength() - 1;
            }
            Offsets file = unfinished.get(current);
            if (filesNeverFinish || restarted.remove(file) || !file.isFinished(op, inRun)) {
                return file;
            }
            unfinished.remove(current--);
            leftInFile = 0;
            if (unfinished.isEmpty()) {
                passes++;
                unfinished.addAll(files);
                restarted.addAll(files);
            }
        }
    }
}
