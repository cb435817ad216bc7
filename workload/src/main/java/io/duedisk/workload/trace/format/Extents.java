package io.duedisk.workload.trace.format;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Recent byte ranges, each with an owner, which may overlap. Block events carry no request ID, so a range is all that
 * ties one to the next. The oldest are forgotten, since a capture may lack the events that would clear them.
 */
final class Extents<T> {
    /** How many ranges are looked at for one that holds a byte. Only a much rewritten sector has more. */
    private static final int MOST_PROBES = 64;

    /** The reads of one device, or its writes. */
    record Lane(String device, boolean write) {}

    record Extent<T>(Lane lane, long from, long to, T owner, long serial) {
        long bytes() {
            return to - from;
        }
    }

    private record Key(Lane lane, long from, long serial) {}

    private final NavigableMap<Key, Extent<T>> byPlace =
            new TreeMap<>(Comparator.<Key, String>comparing(key -> key.lane.device)
                    .thenComparing(key -> key.lane.write)
                    .thenComparingLong(Key::from)
                    .thenComparingLong(Key::serial));
    private final Map<Long, Extent<T>> byAge = new LinkedHashMap<>();
    private final int most;
    private long serial;
    private long longestBytes;

    Extents(int most) {
        this.most = most;
    }

    void add(Lane lane, long from, long to, T owner) {
        Extent<T> extent = new Extent<>(lane, from, to, owner, serial++);
        byPlace.put(new Key(lane, from, extent.serial), extent);
        byAge.put(extent.serial, extent);
        longestBytes = Math.max(longestBytes, extent.bytes());
        if (byAge.size() > most) {
            remove(byAge.values().iterator().next());
        }
    }

    /** The range that holds the byte at {@code from}: one that is exactly this range, or else the nearest and newest. */
    Optional<Extent<T>> find(Lane lane, long from, long to, Predicate<T> eligible) {
        Iterator<Extent<T>> nearby = byPlace.subMap(
                        new Key(lane, from - longestBytes, 0), true, new Key(lane, from, serial), true)
                .descendingMap()
                .values()
                .iterator();
        Optional<Extent<T>> found = Optional.empty();
        for (int probes = 0; probes < MOST_PROBES && nearby.hasNext(); probes++) {
            Extent<T> extent = nearby.next();
            if (extent.from < from && found.isPresent()) {
                break;
            }
            if (extent.to > from && eligible.test(extent.owner)) {
                if (extent.from == from && extent.to == to) {
                    return Optional.of(extent);
                }
                found = found.isPresent() ? found : Optional.of(extent);
            }
        }
        return found;
    }

    /** Takes out the parts that cover this range once, in order. What lies outside it stays, and it may have gaps. */
    List<Extent<T>> take(Lane lane, long from, long to, Predicate<T> eligible) {
        List<Extent<T>> parts = new ArrayList<>(1);
        long reached = from;
        while (reached < to) {
            long start = reached;
            Optional<Extent<T>> next = find(lane, start, to, eligible).or(() -> firstWithin(lane, start, to, eligible));
            if (next.isEmpty()) {
                break;
            }
            parts.add(cut(next.get(), Math.max(start, next.get().from), Math.min(to, next.get().to)));
            reached = next.get().to;
        }
        return parts;
    }

    private Optional<Extent<T>> firstWithin(Lane lane, long from, long to, Predicate<T> eligible) {
        Iterator<Extent<T>> within = byPlace.subMap(new Key(lane, from, serial), new Key(lane, to, -1))
                .values()
                .iterator();
        for (int probes = 0; probes < MOST_PROBES && within.hasNext(); probes++) {
            Extent<T> extent = within.next();
            if (eligible.test(extent.owner)) {
                return Optional.of(extent);
            }
        }
        return Optional.empty();
    }

    private Extent<T> cut(Extent<T> whole, long from, long to) {
        remove(whole);
        if (whole.from < from) {
            add(whole.lane, whole.from, from, whole.owner);
        }
        if (to < whole.to) {
            add(whole.lane, to, whole.to, whole.owner);
        }
        return new Extent<>(whole.lane, from, to, whole.owner, whole.serial);
    }

    private void remove(Extent<T> extent) {
        byPlace.remove(new Key(extent.lane, extent.from, extent.serial));
        byAge.remove(extent.serial);
    }
}
