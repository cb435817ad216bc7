package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A read-only view of waiting pieces. Each query takes logarithmic time. Ties go to the lower {@link Piece#address}
 * within a track, and then to the earlier arrival. Those that cannot return null need a pool that is not empty.
 */
public final class Pool {
    /** Those that have ever held a piece. Most loads leave the others unused, so queries need not visit them. */
    private PieceIndex[] indexes = {};

    Pool(PieceIndex... members) {
        for (PieceIndex index : members) {
            index.onFirstUse(() -> {
                indexes = Arrays.copyOf(indexes, indexes.length + 1);
                indexes[indexes.length - 1] = index;
            });
        }
    }

    public int size() {
        int size = 0;
        for (PieceIndex index : indexes) {
            size += index.size();
        }
        return size;
    }

    public boolean isEmpty() {
        return size() == 0;
    }

    public boolean contains(Piece piece) {
        for (PieceIndex index : indexes) {
            if (piece.home == index) {
                return true;
            }
        }
        return false;
    }

    public Piece oldest() {
        Piece best = null;
        for (PieceIndex index : indexes) {
            best = first(Piece.BY_ARRIVAL, best, index.byArrival.first());
        }
        return requireNonNull(best);
    }

    /** The piece with the earliest deadline, even if that has passed. */
    public Piece mostUrgent() {
        Piece best = null;
        for (PieceIndex index : indexes) {
            best = first(Piece.BY_DEADLINE, best, index.byDeadline.first());
        }
        return requireNonNull(best);
    }

    public Piece closest(int track) {
        return requireNonNull(nearer(track, closestAhead(track, Direction.UP), closestAhead(track, Direction.DOWN)));
    }

    /** The closest piece in one direction. {@code track} itself counts as ahead. */
    public @Nullable Piece closestAhead(int track, Direction direction) {
        Piece best = null;
        for (PieceIndex index : indexes) {
            best = nearer(track, best, index.byTrack().closestAhead(track, direction));
        }
        return best;
    }

    /** The first piece at or above a {@link Piece#address}. */
    public @Nullable Piece firstFrom(long address) {
        Piece best = null;
        for (PieceIndex index : indexes) {
            best = first(Piece.BY_ADDRESS, best, index.byTrack().firstFrom(address));
        }
        return best;
    }

    /** The pieces that are due by {@code nanos}, in no order; or {@code most} of them, if there are more. */
    public List<Piece> dueBy(long nanos, int most) {
        List<Piece> pieces = new ArrayList<>();
        for (PieceIndex index : indexes) {
            index.byDeadline.collectUpTo(nanos, most, pieces);
        }
        return pieces;
    }

    /** The first piece on the way from {@code track} to {@code target}, which must be in this pool. */
    public Piece closestToward(int track, Piece target) {
        return requireNonNull(closestAhead(track, target.track < track ? Direction.DOWN : Direction.UP));
    }

    /** The {@code count} nearest pieces, or all if there are fewer. */
    public List<Piece> nearest(int track, int count) {
        List<Piece> pieces = candidatesNear(track, count);
        if (pieces.size() > count) {
            pieces.sort(Comparator.comparingInt(piece -> Math.abs(piece.track - track)));
            pieces.subList(count, pieces.size()).clear();
        }
        return pieces;
    }

    /** A few pieces, among which are the {@code count} nearest. */
    public List<Piece> candidatesNear(int track, int count) {
        List<Piece> pieces = new ArrayList<>(count);
        for (PieceIndex index : indexes) {
            index.byTrack().collectNearest(track, count, pieces);
        }
        return pieces;
    }

    /** The piece with the second earliest deadline. The pool must hold two. */
    Piece secondMostUrgent() {
        Piece first = mostUrgent();
        Piece best = null;
        for (PieceIndex index : indexes) {
            best = first(
                    Piece.BY_DEADLINE,
                    best,
                    index == first.home ? index.byDeadline.second() : index.byDeadline.first());
        }
        return requireNonNull(best);
    }

    /** One of the pieces at the last address that has any, from {@code address} downwards, that passes the test. */
    @Nullable
    Piece findAtOrBelow(long address, Predicate<Piece> test) {
        Piece best = null;
        for (PieceIndex index : indexes) {
            best = first(Piece.BY_ARRIVAL, best, index.byTrack().findAtOrBelow(address, test));
        }
        return best;
    }

    private static @Nullable Piece first(Comparator<Piece> order, @Nullable Piece a, @Nullable Piece b) {
        return a == null || (b != null && order.compare(b, a) < 0) ? b : a;
    }

    private static @Nullable Piece nearer(int track, @Nullable Piece a, @Nullable Piece b) {
        if (a == null || b == null) {
            return a == null ? b : a;
        }
        if (a.track == b.track) {
            return first(Piece.BY_ADDRESS, a, b);
        }
        int farther = Math.abs(a.track - track) - Math.abs(b.track - track);
        return farther > 0 || (farther == 0 && b.number < a.number) ? b : a;
    }
}
