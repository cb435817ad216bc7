package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.job.file.BytesOrPercent;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.WorkArea;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Places jobs on the disk. A device or an export is the whole disk, and files lie side by side from its start. */
final class JobPlacer {
    /** Files start on a boundary that suits any block size. */
    private static final long FILE_ALIGNMENT = 1 << 20;

    private record File(long start, long bytes) {}

    private final long diskBytes;
    private final Consumer<String> warnings;

    /** Empty if the jobs share the whole disk. */
    private final Map<String, File> files = new HashMap<>();

    JobPlacer(List<Job> jobs, long diskBytes, Consumer<String> warnings) {
        this.diskBytes = diskBytes;
        this.warnings = warnings;
        Map<String, Long> fileBytes = new LinkedHashMap<>();
        for (Job job : jobs) {
            for (int copy = 0; copy < job.copies(); copy++) {
                for (String path : job.target().files().pathsOf(copy)) {
                    fileBytes.merge(path, neededBytes(job, copy, path), Math::max);
                }
            }
        }
        boolean anyOnDisk = jobs.stream().anyMatch(job -> job.target().files().isWholeDisk());
        if (anyOnDisk && jobs.stream().noneMatch(job -> job.target().isNamed())) {
            // One job that is meant for fio's --filename shows that all are.
            if (jobs.size() > 1 || jobs.get(0).copies() > 1) {
                warnings.accept("the jobs name no file, so they share the disk, as under fio --filename=DEVICE");
            }
        } else if (fileBytes.size() > 1) {
            laySideBySide(fileBytes);
            warnings.accept("the " + fileBytes.size()
                    + " files are laid side by side from the disk's start, with no file system");
        } else if (!anyOnDisk
                && jobs.stream().allMatch(JobPlacer::isInBytes)
                && Collections.max(fileBytes.values()) <= diskBytes) {
            laySideBySide(fileBytes);
        }
    }

    private void laySideBySide(Map<String, Long> fileBytes) {
        long next = 0;
        for (Map.Entry<String, Long> file : fileBytes.entrySet()) {
            files.put(file.getKey(), new File(next, file.getValue()));
            next = Math.min(diskBytes, (next + file.getValue() + FILE_ALIGNMENT - 1) / FILE_ALIGNMENT * FILE_ALIGNMENT);
        }
    }

    private static boolean isInBytes(Job job) {
        WorkArea area = job.area();
        return area.fileSize().isPresent()
                || (area.size().isInBytes()
                        && !area.offset().percent()
                        && !area.increment().percent());
    }

    /** A {@code filesize} from a range is drawn by the file's name, so that every run has the same layout. */
    private static long neededBytes(Job job, int copy, String path) {
        return job.area()
                .fileSize()
                .map(size -> size.min()
                        + new SplittableRandom(path.hashCode())
                                        .nextLong((size.max() - size.min())
                                                        / job.pattern().smallestBytes()
                                                + 1)
                                * job.pattern().smallestBytes())
                .orElseGet(() -> job.area().startOf(copy, 0) + bytesOfEachFile(job, 0));
    }

    private static long bytesOfEachFile(Job job, long fileBytes) {
        BytesOrPercent size = job.area().size();
        return size.percent()
                ? size.of(fileBytes)
                : size.value() / job.target().files().names().size();
    }

    /** For each copy, one for each of its files. */
    List<List<Region>> regionsOf(Job job) {
        List<List<Region>> regions = IntStream.range(0, job.copies())
                .mapToObj(copy -> job.target().files().pathsOf(copy).stream()
                        .map(path -> regionOf(job, copy, path))
                        .toList())
                .toList();
        warnOfSurprises(job, regions.get(0).get(0));
        return regions;
    }

    private Region regionOf(Job job, int copy, String path) {
        WorkArea area = job.area();
        File file = files.isEmpty() ? new File(0, diskBytes) : requireNonNull(files.get(path));
        if (!files.isEmpty() && !isInBytes(job)) {
            throw (area.size().isInBytes() ? area.offsetSource() : area.sizeSource())
                    .refusal("a job on one of several files needs its size and offset in bytes");
        } else if (file.start + file.bytes > diskBytes) {
            throw area.sizeSource()
                    .refusal("the jobs' files do not fit the disk's " + Sizes.format(diskBytes)
                            + "; choose a larger --disk, or give them one filename to share");
        }
        long wanted = area.fileSize().isPresent() ? neededBytes(job, copy, path) : file.bytes;
        long end = Math.min(wanted, file.bytes);
        long offset = area.startOf(copy, end);
        if (offset > 0
                && offset + job.pattern().neededBytes() > end
                && (files.isEmpty() || area.fileSize().isPresent())) {
            throw area.offsetSource()
                    .refusal((copy == 0 ? "the job" : "copy " + (copy + 1) + " of the job")
                            + " would start at the end of the " + (end == diskBytes ? "disk's " : "file's ")
                            + Sizes.format(end) + ", or beyond");
        }
        boolean bySize = area.size().percent()
                || (area.size().isGiven() && area.fileSize().isEmpty());
        long bytes = bySize ? bytesOfEachFile(job, end) : wanted - offset;
        if (bytes > end - offset && !area.size().percent()) {
            warnings.accept(area.sizeSource()
                    .remark("this runs over the disk's " + Sizes.format(diskBytes) + ", so the job stops at its end"));
        }
        bytes = Math.min(bytes, end - offset);
        bytes -= area.size().percent() ? bytes % job.pattern().smallestBytes() : 0;
        if (bytes < job.pattern().neededBytes()) {
            throw area.sizeSource()
                    .refusal("the job's " + Sizes.format(bytes) + " cannot hold one block of "
                            + Sizes.format(job.pattern().neededBytes()));
        }
        return new Region(file.start + offset, bytes, file.start, file.start + file.bytes);
    }

    private void warnOfSurprises(Job job, Region region) {
        if (job.lifetime().timeBased() || job.area().ioSize().isGiven()) {
            return;
        }
        boolean wholeFile = region.start() == region.base() && region.start() + region.bytes() == region.limit();
        if ((job.pattern().holeBytes() > 0 && wholeFile)
                || job.area()
                        .zones()
                        .filter(zones -> zones.range() + zones.skip() > zones.bytes())
                        .isPresent()) {
            warnings.accept(
                    job.heading()
                            .remark(
                                    "as in fio, what the job skips does not count towards its size, so it may go on to the end of its file or device, and round again; io_size sets the amount"));
        }
        if (job.pattern().mixesSizesInOneMap()) {
            warnings.accept(
                    job.heading()
                            .remark(
                                    "as in fio, random reads and writes of different sizes end at a random point, on average after 72% of the size; add norandommap to do it all"));
        }
    }
}
