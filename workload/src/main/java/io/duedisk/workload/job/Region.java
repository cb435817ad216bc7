package io.duedisk.workload.job;

import io.duedisk.workload.job.file.AccessPattern;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The part of a device or a file in which one copy of a job works. All are addresses on the disk.
 *
 * @param base where the device or file starts
 * @param limit where it ends; as in fio, a sequential request may run over the region's end, but not over this
 */
record Region(long start, long bytes, long base, long limit) {
    /** The files of each copy, for another number of copies. */
    static List<List<Region>> forCopies(List<List<Region>> old, int copies, AccessPattern pattern) {
        int files = old.get(0).size();
        if (old.size() > 1 && old.get(0).equals(old.get(old.size() - 1))) {
            return Collections.nCopies(copies, old.get(0));
        }
        List<Region> all = respread(
                old.stream()
                        .flatMap(List::stream)
                        .sorted(Comparator.comparingLong(Region::start))
                        .toList(),
                copies * files,
                pattern);
        return IntStream.range(0, copies)
                .mapToObj(copy -> all.subList(copy * files, (copy + 1) * files))
                .toList();
    }

    /**
     * Another number of regions, over the same span of the disk. Copies that shared one region still do, and
     * copies that had their own still have, so no sequential reader finds another's blocks in the drive's cache.
     */
    private static List<Region> respread(List<Region> regions, int copies, AccessPattern pattern) {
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
                .mapToObj(start -> new Region(start, Math.min(bytes, end - start), first.base, last.limit))
                .toList();
    }
}
