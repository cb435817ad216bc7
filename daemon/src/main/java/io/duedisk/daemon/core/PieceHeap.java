package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Pieces by a key, with the least on top and ties to the earlier arrival. Each piece knows its place, so any can be
 * removed; and the keys lie together in an array, so a deep queue costs few cache misses, where a tree costs one a level.
 */
final class PieceHeap {
    enum Order {
        ARRIVAL,
        DEADLINE
    }

    private static final int CHILDREN = 4;

    private final Order order;
    private @Nullable Piece[] pieces = new Piece[16];
    private long[] keys = new long[16];
    private int size;

    PieceHeap(Order order) {
        this.order = order;
    }

    int size() {
        return size;
    }

    @Nullable
    Piece first() {
        return pieces[0];
    }

    @Nullable
    Piece second() {
        return size < 2 ? null : pieces[leastChild(0)];
    }

    void add(Piece piece) {
        if (size == pieces.length) {
            pieces = Arrays.copyOf(pieces, 2 * size);
            keys = Arrays.copyOf(keys, 2 * size);
        }
        settle(piece, size++);
    }

    void remove(Piece piece) {
        Piece last = at(--size);
        pieces[size] = null;
        if (last != piece) {
            settle(last, order == Order.ARRIVAL ? piece.placeByArrival : piece.placeByDeadline);
        }
    }

    /** Moves the hole up or down to where {@code piece} belongs, and puts it there. */
    private void settle(Piece piece, int hole) {
        long key = order == Order.ARRIVAL ? piece.number : piece.deadlineNanos;
        int place = hole;
        while (place > 0 && precedes(key, piece, (place - 1) / CHILDREN)) {
            place = pull((place - 1) / CHILDREN, place);
        }
        while (place >= hole && place * CHILDREN + 1 < size) {
            int child = leastChild(place);
            if (precedes(key, piece, child)) {
                break;
            }
            place = pull(child, place);
        }
        put(piece, key, place);
    }

    private int leastChild(int parent) {
        int least = parent * CHILDREN + 1;
        int end = Math.min(size, least + CHILDREN);
        for (int child = least + 1; child < end; child++) {
            if (precedes(keys[child], at(child), least)) {
                least = child;
            }
        }
        return least;
    }

    private boolean precedes(long key, Piece piece, int place) {
        return key != keys[place] ? key < keys[place] : piece.number < at(place).number;
    }

    /** Fills the hole from another place, which becomes the hole. */
    private int pull(int from, int hole) {
        put(at(from), keys[from], hole);
        return from;
    }

    private void put(Piece piece, long key, int place) {
        pieces[place] = piece;
        keys[place] = key;
        if (order == Order.ARRIVAL) {
            piece.placeByArrival = place;
        } else {
            piece.placeByDeadline = place;
        }
    }

    private Piece at(int place) {
        return requireNonNull(pieces[place]);
    }
}
