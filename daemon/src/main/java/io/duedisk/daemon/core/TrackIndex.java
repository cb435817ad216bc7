package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Pieces by {@link PieceAddresses address}. Those at one address form a ring in order of arrival, which keeps the tree
 * small.
 */
final class TrackIndex {
    /** Bounds a search on a busy track. This many pages fill a track of the paper's disk. */
    private static final int MOST_TRIED = 64;

    private final TreeMap<Long, Piece> oldestAt = new TreeMap<>();

    void add(Piece piece) {
        Piece oldest = oldestAt.putIfAbsent(piece.address, piece);
        if (oldest == null) {
            link(piece, piece);
            return;
        }
        Piece before = requireNonNull(oldest.olderHere);
        if (piece.number < oldest.number) {
            oldestAt.put(piece.address, piece);
        } else {
            while (before.number > piece.number) {
                before = requireNonNull(before.olderHere);
            }
        }
        link(piece, requireNonNull(before.newerHere));
        link(before, piece);
    }

    void remove(Piece piece) {
        Piece older = requireNonNull(piece.olderHere);
        Piece newer = requireNonNull(piece.newerHere);
        if (newer == piece) {
            oldestAt.remove(piece.address);
        } else if (older.number > piece.number) {
            oldestAt.put(piece.address, newer);
        }
        link(older, newer);
        piece.olderHere = null;
        piece.newerHere = null;
    }

    /** The oldest piece at the first address that has any, from {@code address} upwards. */
    @Nullable
    Piece firstFrom(long address) {
        return oldestAt.isEmpty() ? null : pieceOf(oldestAt.ceilingEntry(address));
    }

    /** Looks among the oldest few pieces at the last address that has any, from {@code address} downwards. */
    @Nullable
    Piece findAtOrBelow(long address, Predicate<Piece> test) {
        Piece piece = oldestAt.isEmpty() ? null : pieceOf(oldestAt.floorEntry(address));
        for (int tried = 0; piece != null && tried < MOST_TRIED; tried++) {
            if (test.test(piece)) {
                return piece;
            }
            Piece newer = requireNonNull(piece.newerHere);
            piece = newer.number > piece.number ? newer : null;
        }
        return null;
    }

    /**
     * The first piece on the nearest track that has any, from {@code track} itself onwards. A track is read upwards
     * whichever way the arm came, or a stream would lose a revolution with each request.
     */
    @Nullable
    Piece closestAhead(int track, Direction direction) {
        if (oldestAt.isEmpty()) {
            return null;
        }
        if (direction == Direction.UP) {
            return firstFrom(PieceAddresses.startOf(track));
        }
        Piece last = pieceOf(oldestAt.lowerEntry(PieceAddresses.startOf(track + 1)));
        return last == null || last.address == PieceAddresses.startOf(last.track)
                ? last
                : firstFrom(PieceAddresses.startOf(last.track));
    }

    /** Adds up to {@code count} pieces to {@code out}, nearest to {@code track} first. */
    void collectNearest(int track, int count, List<Piece> out) {
        Piece above = closestAhead(track, Direction.UP);
        Piece below = closestAhead(track - 1, Direction.DOWN);
        for (int taken = 0; taken < count; taken++) {
            if (above != null && (below == null || above.track - track <= track - below.track)) {
                out.add(above);
                above = after(above, Direction.UP);
            } else if (below != null) {
                out.add(below);
                below = after(below, Direction.DOWN);
            } else {
                return;
            }
        }
    }

    private @Nullable Piece after(Piece piece, Direction direction) {
        Piece newer = requireNonNull(piece.newerHere);
        Piece next = newer.number > piece.number ? newer : firstFrom(piece.address + 1);
        return direction == Direction.UP || (next != null && next.track == piece.track)
                ? next
                : closestAhead(piece.track - 1, direction);
    }

    private static @Nullable Piece pieceOf(Map.@Nullable Entry<Long, Piece> entry) {
        return entry == null ? null : entry.getValue();
    }

    private static void link(Piece older, Piece newer) {
        older.newerHere = newer;
        newer.olderHere = older;
    }
}
