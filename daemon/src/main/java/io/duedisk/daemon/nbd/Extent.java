package io.duedisk.daemon.nbd;

import io.duedisk.daemon.core.MapQuery;
import io.duedisk.daemon.core.Range;
import io.duedisk.platform.text.Sizes;
import io.duedisk.wire.AllocationMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A run of data, or a hole. */
record Extent(long length, boolean isData) {
    /** Those that a query found, in order from its offset: the disk's map, with the buffered writes as data too. */
    static List<Extent> of(MapQuery query) {
        long[] ends = AllocationMap.decode(query.data());
        long end = ends[ends.length - 1];
        List<Range> data = new ArrayList<>();
        for (int i = 1; i < ends.length; i += 2) {
            data.add(new Range(ends[i - 1], ends[i]));
        }
        // In whole pages, as they will be once they have landed.
        int page = Sizes.PAGE_BYTES;
        for (Range write : query.buffered()) {
            data.add(new Range(write.start() / page * page, (write.end() + page - 1) / page * page));
        }
        data.sort(Comparator.comparingLong(Range::start));

        List<Extent> extents = new ArrayList<>();
        long at = query.offset();
        for (Range range : data) {
            at = extend(extents, at, Math.min(end, range.start()), false);
            at = extend(extents, at, Math.min(end, range.end()), true);
        }
        extend(extents, at, end, false);
        return extents;
    }

    private static long extend(List<Extent> extents, long from, long to, boolean isData) {
        if (to <= from) {
            return from;
        }
        int last = extents.size() - 1;
        long before = last >= 0 && extents.get(last).isData == isData ? extents.remove(last).length : 0;
        extents.add(new Extent(before + to - from, isData));
        return to;
    }
}
