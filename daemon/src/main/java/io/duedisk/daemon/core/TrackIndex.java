package io.duedisk.daemon.core;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Pieces by track. Each track's pieces form a ring in order of arrival, so the tree grows with the tracks, not the queue. */
final class TrackIndex {
    private final TreeMap<Integer, Piece> oldestOnTrack = new TreeMap<>();

    void add(Piece piece) {
        Piece oldest = oldestOnTrack.putIfAbsent(piece.track, piece);
        if (oldest == null) {
            link(piece, piece);
            return;
        }
        Piece before = requireNonNull(oldest.olderOnTrack);
        if (piece.number < oldest.number) {
            oldestOnTrack.put(piece.track, piece);
        } else {
            while (before.number > piece.number) {
                before = requireNonNull(before.olderOnTrack);
            }
        }
        link(piece, requireNonNull(before.newerOnTrack));
        link(before, piece);
    }

    void remove(Piece piece) {
        Piece older = requireNonNull(piece.olderOnTrack);
        Piece newer = requireNonNull(piece.newerOnTrack);
        if (newer == piece) {
            oldestOnTrack.remove(piece.track);
        } else if (older.number > piece.number) {
            oldestOnTrack.put(piece.track, newer);
        }
        link(older, newer);
        piece.olderOnTrack = null;
        piece.newerOnTrack = null;
    }

    /** The oldest piece on the nearest track that has any, from {@code track} itself onwards. */
    @Nullable
    Piece closestAhead(int track, Direction direction) {
        if (oldestOnTrack.isEmpty()) {
            return null;
        }
        Map.Entry<Integer, Piece> entry =
                direction == Direction.UP ? oldestOnTrack.ceilingEntry(track) : oldestOnTrack.floorEntry(track);
        return entry == null ? null : entry.getValue();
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
        Piece newer = requireNonNull(piece.newerOnTrack);
        return newer.number > piece.number
                ? newer
                : closestAhead(piece.track + (direction == Direction.UP ? 1 : -1), direction);
    }

    private static void link(Piece older, Piece newer) {
        older.newerOnTrack = newer;
        newer.olderOnTrack = older;
    }
}
