package io.duedisk.daemon.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** The ordered indexes must answer as a scan of the queue would. */
class PoolTest {
    @Property(seed = "1990")
    void agreesWithAScan(
            @ForAll @Size(min = 1, max = 30) List<@IntRange(max = 999) Integer> codes,
            @ForAll @IntRange(max = 9) int head) {
        PieceIndex[] indexes = {new PieceIndex(), new PieceIndex()};
        List<Piece> pieces = new ArrayList<>();
        for (int code : codes) {
            Read read = new Read(0, 1, code / 10 % 10, false, any -> {});
            read.arrive(0);
            pieces.add(new ReadPiece(pieces.size(), code % 10, 0, 1, read));
            pieces.get(pieces.size() - 1).moveTo(indexes[code / 100 % 2]);
        }
        Pool pool = new Pool(indexes);
        Comparator<Piece> distance = Comparator.comparingInt(piece -> Math.abs(piece.track - head));

        assertThat(pool.oldest()).isSameAs(pieces.get(0));
        assertThat(pool.mostUrgent())
                .isSameAs(first(pieces, any -> true, Comparator.comparingLong(Piece::deadlineNanos)));
        assertThat(pool.closest(head)).isSameAs(first(pieces, any -> true, distance));
        assertThat(pool.closestAhead(head, Direction.UP))
                .isSameAs(first(pieces, piece -> piece.track >= head, distance));
        assertThat(pool.closestAhead(head, Direction.DOWN))
                .isSameAs(first(pieces, piece -> piece.track <= head, distance));
    }

    private static Piece first(List<Piece> pieces, Predicate<Piece> filter, Comparator<Piece> order) {
        return pieces.stream()
                .filter(filter)
                .min(order.thenComparingLong(piece -> piece.number))
                .orElse(null);
    }
}
