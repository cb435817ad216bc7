package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import java.util.stream.Stream;

/** A set of waiting pieces, with an index for each priority. */
final class PriorityIndexes {
    private final ByPriority<PieceIndex> indexes = ByPriority.each(any -> new PieceIndex());
    final Pool all = union(this);

    PieceIndex of(Priority priority) {
        return indexes.of(priority);
    }

    /** One pool of all of their pieces. */
    static Pool union(PriorityIndexes... sets) {
        return new Pool(Stream.of(sets)
                .flatMap(set -> Stream.of(Priority.values()).map(set::of))
                .toArray(PieceIndex[]::new));
    }

    /** For each priority, one pool of their pieces that have it. */
    static ByPriority<Pool> byPriority(PriorityIndexes... sets) {
        return ByPriority.each(priority ->
                new Pool(Stream.of(sets).map(set -> set.of(priority)).toArray(PieceIndex[]::new)));
    }
}
