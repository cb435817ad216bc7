package io.duedisk.daemon.core;

import io.duedisk.disk.Priority;
import java.util.List;
import java.util.stream.Stream;

/** A set of waiting pieces, with an index for each priority. */
final class PriorityIndexes {
    final PieceIndex[] indexes =
            Stream.of(Priority.values()).map(any -> new PieceIndex()).toArray(PieceIndex[]::new);
    final Pool all = new Pool(indexes);

    PieceIndex of(Priority priority) {
        return indexes[priority.ordinal()];
    }

    /** One pool of all of their pieces. */
    static Pool union(PriorityIndexes... sets) {
        return new Pool(Stream.of(sets).flatMap(set -> Stream.of(set.indexes)).toArray(PieceIndex[]::new));
    }

    /** For each priority in turn, one pool of their pieces that have it. */
    static List<Pool> byPriority(PriorityIndexes... sets) {
        return Stream.of(Priority.values())
                .map(priority ->
                        new Pool(Stream.of(sets).map(set -> set.of(priority)).toArray(PieceIndex[]::new)))
                .toList();
    }
}
