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
 * Recent byte ranges, each with an owner, which may overlap. Block events carry no request ID, so a range is all that ties one
 * to the next. The oldest are forgotten, since a capture may lack the events that would clear them.
 */
final class RangeIndex<T> {
    /** How many ranges are looked at for one that holds a byte. Only a much rewritten sector has more. */
    private static final int MOST_PROBES = 64;

    record Owned<T>(ByteRange range, T owner, long serial) {}

    private record Key(ByteRange range, long from, long serial) {}

    private final NavigableMap<Key, Owned<T>> byPlace =
            new TreeMap<>(Comparator.<Key, String>comparing(key -> key.range.device())
                    .thenComparing(key -> key.range.write())
                    .thenComparingLong(Key::from)
                    .thenComparingLong(Key::serial));
    private final Map<Long, Owned<T>> byAge = new LinkedHashMap<>();
    private final int most;
    private long serial;
    private long longestBytes;

    RangeIndex(int most) {
        this.most = most;
    }

    void add(ByteRange range, T owner) {
        Owned<T> owned = new Owned<>(range, owner, serial++);
        byPlace.put(new Key(range, range.from(), owned.serial), owned);
        byAge.put(owned.serial, owned);
        longestBytes = Math.max(longestBytes, range.bytes());
        if (byAge.size() > most) {
            remove(byAge.values().iterator().next());
        }
    }

    /** What holds the range's first byte: one that is exactly this range, or else the nearest and newest. */
    Optional<Owned<T>> find(ByteRange range, Predicate<T> eligible) {
        Key lowest = new Key(range, range.from() - longestBytes, 0);
        Key highest = new Key(range, range.from(), serial);
        Iterator<Owned<T>> nearby = byPlace.descendingMap()
                .subMap(highest, true, lowest, true)
                .values()
                .iterator();
        Optional<Owned<T>> found = Optional.empty();
        for (int probes = 0; probes < MOST_PROBES && nearby.hasNext(); probes++) {
            Owned<T> owned = nearby.next();
            if (owned.range.from() < range.from() && found.isPresent()) {
                break;
            }
            if (owned.range.to() > range.from() && eligible.test(owned.owner)) {
                if (owned.range.equals(range)) {
                    return Optional.of(owned);
                }
                found = found.isPresent() ? found : Optional.of(owned);
            }
        }
        return found;
    }

    /** Takes out the parts that cover this range once, in order. What lies outside it stays, and it may have gaps. */
    List<Owned<T>> take(ByteRange range, Predicate<T> eligible) {
        List<Owned<T>> parts = new ArrayList<>(1);
        for (long reached = range.from(); reached < range.to(); ) {
            ByteRange rest = range.moved(reached, range.to());
            Optional<Owned<T>> next = find(rest, eligible).or(() -> firstWithin(rest, eligible));
            if (next.isEmpty()) {
                break;
            }
            parts.add(cut(next.get(), rest));
            reached = next.get().range.to();
        }
        return parts;
    }

    private Optional<Owned<T>> firstWithin(ByteRange range, Predicate<T> eligible) {
        Iterator<Owned<T>> within = byPlace.subMap(new Key(range, range.from(), serial), new Key(range, range.to(), -1))
                .values()
                .iterator();
        for (int probes = 0; probes < MOST_PROBES && within.hasNext(); probes++) {
            Owned<T> owned = within.next();
            if (eligible.test(owned.owner)) {
                return Optional.of(owned);
            }
        }
        return Optional.empty();
    }

    private Owned<T> cut(Owned<T> whole, ByteRange wanted) {
        remove(whole);
        ByteRange range = whole.range;
        if (range.from() < wanted.from()) {
            add(range.moved(range.from(), wanted.from()), whole.owner);
        }
        if (wanted.to() < range.to()) {
            add(range.moved(wanted.to(), range.to()), whole.owner);
        }
        ByteRange common = range.moved(Math.max(range.from(), wanted.from()), Math.min(range.to(), wanted.to()));
        return new Owned<>(common, whole.owner, whole.serial);
    }

    private void remove(Owned<T> owned) {
        byPlace.remove(new Key(owned.range, owned.range.from(), owned.serial));
        byAge.remove(owned.serial);
    }
}
