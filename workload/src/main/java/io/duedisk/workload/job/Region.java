package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.job.file.AccessPattern;
import io.duedisk.workload.job.file.Extent;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Target;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The part of the disk in which one copy of a job works.
 *
 * @param limit no request ends after this; as in fio, a sequential one may run over the region's end
 */
record Region(long start, long bytes, long limit) {
    /** Files start on a boundary that suits any block size. */
    private static final long FILE_ALIGNMENT = 1 << 20;

    /** For each job, its copies' regions. One target is the whole disk; several files lie side by side on it. */
    static List<List<Region>> layOut(List<Job> jobs, long diskBytes, Consumer<String> warnings) {
        Map<String, Long> fileBytes = new LinkedHashMap<>();
        for (Job job : jobs) {
            for (int copy = 0; copy < job.copies(); copy++) {
                Extent extent = job.extent();
                fileBytes.merge(
                        placeOf(job, copy),
                        extent.startOf(copy, 0) + extent.size().of(0),
                        Math::max);
            }
        }
        // One job that is meant for fio's --filename shows that all are.
        boolean unnamed = jobs.stream().noneMatch(job -> job.target().isNamed())
                && jobs.stream().anyMatch(job -> job.target().kind() == Target.Kind.DISK);
        boolean sideBySide = fileBytes.size() > 1 && !unnamed;
        Map<String, Long> starts = new HashMap<>();
        if (sideBySide) {
            checkAllAreFiles(jobs);
            long next = 0;
            for (Map.Entry<String, Long> file : fileBytes.entrySet()) {
                starts.put(file.getKey(), next);
                next = Math.min(
                        diskBytes, (next + file.getValue() + FILE_ALIGNMENT - 1) / FILE_ALIGNMENT * FILE_ALIGNMENT);
            }
            warnings.accept("the " + fileBytes.size() + " files are laid side by side from the disk's start, with no"
                    + " file system");
        } else if (unnamed && (jobs.size() > 1 || jobs.get(0).copies() > 1)) {
            warnings.accept("the jobs name no file, so they share the disk, as under fio --filename=DEVICE");
        }
        return jobs.stream()
                .map(job -> IntStream.range(0, job.copies())
                        .mapToObj(copy -> sideBySide
                                ? inFile(job, copy, requireNonNull(starts.get(placeOf(job, copy))), diskBytes)
                                : onDisk(job, copy, diskBytes, warnings))
                        .toList())
                .toList();
    }

    /**
     * Regions for another number of copies, over the same span of the disk. Copies that shared one region still do, and
     * copies that had their own still have, so no sequential reader finds another's blocks in the drive's cache.
     */
    static List<Region> respread(List<Region> regions, int copies, AccessPattern pattern) {
        Region first = regions.get(0);
        Region last = regions.get(regions.size() - 1);
        if (copies == regions.size()) {
            return regions;
        } else if (regions.size() == 1 ? pattern.random() : last.start == first.start) {
            return Collections.nCopies(copies, first);
        }
        long end = last.start + last.bytes;
        long oldStride = regions.size() == 1 ? first.bytes : (last.start - first.start) / (regions.size() - 1);
        int block = pattern.neededBytes();
        long stride = Math.min(oldStride * regions.size(), end - first.start) / copies / block * block;
        long bytes = first.bytes > oldStride ? first.bytes : Math.max(block, Math.min(first.bytes, stride));
        return IntStream.range(0, copies)
                .mapToLong(copy -> first.start + copy * stride)
                .mapToObj(start -> new Region(start, Math.min(bytes, end - start), last.limit))
                .toList();
    }

    private static String placeOf(Job job, int copy) {
        return job.target().place() + (job.target().kind() == Target.Kind.FILE_EACH ? "." + copy : "");
    }

    private static void checkAllAreFiles(List<Job> jobs) {
        if (jobs.stream().anyMatch(job -> job.target().kind() == Target.Kind.DISK)) {
            Job other = jobs.stream()
                    .filter(job ->
                            !job.target().place().equals(jobs.get(0).target().place()))
                    .findFirst()
                    .orElse(jobs.get(0));
            throw other.target()
                    .source()
                    .refusal("duedisk models one disk, so every job needs the same filename, or"
                            + " the same server in its uri");
        }
    }

    private static Region inFile(Job job, int copy, long fileStart, long diskBytes) {
        Extent extent = job.extent();
        if (!extent.size().isInBytes()) {
            throw extent.sizeSource().refusal("a job on one of several files needs its size in bytes");
        }
        if (extent.offset().percent() || extent.increment().percent()) {
            throw extent.offsetSource().refusal("a job on one of several files needs its offset in bytes");
        }
        long start = fileStart + extent.startOf(copy, 0);
        long end = start + extent.size().value();
        if (end > diskBytes) {
            throw extent.sizeSource()
                    .refusal("the jobs' files do not fit the disk's " + Sizes.format(diskBytes)
                            + "; choose a larger --disk, or give them one filename to share");
        }
        return new Region(start, extent.size().value(), end).checkedFor(job);
    }

    private static Region onDisk(Job job, int copy, long diskBytes, Consumer<String> warnings) {
        Extent extent = job.extent();
        long start = extent.startOf(copy, diskBytes);
        if (start + job.pattern().neededBytes() > diskBytes && start > 0) {
            throw extent.offsetSource()
                    .refusal((copy == 0 ? "the job" : "copy " + (copy + 1) + " of the job")
                            + " would start at the end of the disk's " + Sizes.format(diskBytes) + ", or beyond");
        }
        long bytes = extent.size().isGiven() ? extent.size().of(diskBytes) : diskBytes;
        if (extent.size().isInBytes() && bytes > diskBytes - start) {
            warnings.accept(extent.sizeSource()
                    .remark("this runs over the disk's " + Sizes.format(diskBytes) + ", so the job stops at its end"));
        }
        bytes = Math.min(bytes, diskBytes - start);
        bytes -= extent.size().percent() ? bytes % job.pattern().smallestBytes() : 0;
        return new Region(start, bytes, diskBytes).checkedFor(job);
    }

    private Region checkedFor(Job job) {
        if (bytes < job.pattern().neededBytes()) {
            throw job.extent()
                    .sizeSource()
                    .refusal("the job's " + Sizes.format(bytes) + " cannot hold one block of "
                            + Sizes.format(job.pattern().neededBytes()));
        }
        return this;
    }
}
