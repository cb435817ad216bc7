package io.duedisk.daemon.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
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
            @ForAll @Size(min = 1, max = 80) List<@IntRange(max = 999) Integer> codes,
            @ForAll @IntRange(max = 9) int head) {
        PieceIndex[] indexes = {new PieceIndex(), new PieceIndex()};
        List<Piece> pieces = new ArrayList<>();
        for (int code : codes) {
            Read read = new Read(0, 1, code / 10 % 10, false, any -> {});
            read.arrive(0);
            pieces.add(new ReadPiece(pieces.size(), PieceAddresses.startOf(code % 10) + code / 7 % 3, 0, 1, read));
            pieces.get(pieces.size() - 1).moveTo(indexes[code / 100 % 2]);
        }
        // Some change their index out of order, and some leave.
        for (int i = codes.size() - 1; i > 0; i--) {
            if (codes.get(i) % 3 == 0) {
                pieces.get(i).moveTo(indexes[0]);
            } else if (codes.get(i) % 7 == 0) {
                pieces.remove(i).withdraw();
            }
        }
        Pool pool = new Pool(indexes);
        while (!pieces.isEmpty()) {
            check(pool, pieces, head);
            pieces.remove(codes.get(pieces.size() - 1) % pieces.size()).withdraw();
        }
        assertThat(pool.isEmpty()).isTrue();
    }

    private static void check(Pool pool, List<Piece> pieces, int head) {
        Comparator<Piece> distance = Comparator.comparingInt(piece -> Math.abs(piece.track - head));
        Comparator<Piece> address = Comparator.comparingLong(Piece::address);
        Piece above = first(pieces, piece -> piece.track >= head, address);
        Piece below = first(pieces, piece -> piece.track <= head, distance.thenComparing(address));

        assertThat(pool.nearest(head, 3).stream()
                        .map(piece -> Math.abs(piece.track - head))
                        .sorted()
                        .limit(3))
                .containsExactlyElementsOf(pieces.stream()
                        .map(piece -> Math.abs(piece.track - head))
                        .sorted()
                        .limit(3)
                        .toList());
        assertThat(pool.oldest()).isSameAs(pieces.get(0));
        assertThat(pool.mostUrgent())
                .isSameAs(first(pieces, any -> true, Comparator.comparingLong(Piece::deadlineNanos)));
        assertThat(pool.closest(head)).isSameAs(first(pieces, piece -> piece == above || piece == below, distance));
        assertThat(pool.closestAhead(head, Direction.UP)).isSameAs(above);
        assertThat(pool.closestAhead(head, Direction.DOWN)).isSameAs(below);
        long within = PieceAddresses.startOf(head) + 1;
        assertThat(pool.firstFrom(within)).isSameAs(first(pieces, piece -> piece.address >= within, address));
        assertThat(new HashSet<>(pool.nearest(head, 80))).hasSameSizeAs(pieces);
        assertThat(pool.dueBy(head, 80))
                .containsExactlyInAnyOrderElementsOf(pieces.stream()
                        .filter(piece -> piece.deadlineNanos <= head)
                        .toList());
    }

    private static Piece first(List<Piece> pieces, Predicate<Piece> filter, Comparator<Piece> order) {
        return pieces.stream()
                .filter(filter)
                .min(order.thenComparingLong(piece -> piece.number))
                .orElse(null);
    }
}
