package io.duedisk.daemon.core;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A set of waiting pieces, ordered three ways so that no decision has to scan it. */
final class PieceIndex {
    static final Comparator<Piece> BY_ARRIVAL = (a, b) -> Long.compare(a.number, b.number);
    static final Comparator<Piece> BY_DEADLINE = (a, b) -> a.deadlineNanos != b.deadlineNanos
            ? Long.compare(a.deadlineNanos, b.deadlineNanos)
            : Long.compare(a.number, b.number);
    private static final Comparator<Piece> BY_TRACK =
            (a, b) -> a.track != b.track ? Integer.compare(a.track, b.track) : Long.compare(a.number, b.number);

    /** A search key that sorts before everything with the same track, or the same deadline. */
    static final class Probe extends Piece {
        Probe(int track) {
            this(track, 0);
        }

        Probe(int track, long deadlineNanos) {
            super(Long.MIN_VALUE, track, 0, 0, 0, deadlineNanos);
        }
    }

    private final TreeSet<Piece> byArrival = new TreeSet<>(BY_ARRIVAL);
    private final TreeSet<Piece> byDeadline = new TreeSet<>(BY_DEADLINE);
    private final TreeSet<Piece> byTrack = new TreeSet<>(BY_TRACK);

    void add(Piece piece) {
        byArrival.add(piece);
        byDeadline.add(piece);
        byTrack.add(piece);
    }

    void remove(Piece piece) {
        byArrival.remove(piece);
        byDeadline.remove(piece);
        byTrack.remove(piece);
    }

    int size() {
        return byTrack.size();
    }

    @Nullable
    Piece oldest() {
        return byArrival.isEmpty() ? null : byArrival.first();
    }

    @Nullable
    Piece mostUrgent() {
        return byDeadline.isEmpty() ? null : byDeadline.first();
    }

    /** Adds up to {@code count} pieces that are due at {@code nanos} or later to {@code out}, earliest first. */
    void collectDueFrom(long nanos, int count, List<Piece> out) {
        Iterator<Piece> due = byDeadline.tailSet(new Probe(0, nanos)).iterator();
        for (int taken = 0; taken < count && due.hasNext(); taken++) {
            out.add(due.next());
        }
    }

    /** The oldest piece on the nearest track that has any, from {@code track} itself onwards. */
    @Nullable
    Piece closestAhead(int track, Direction direction) {
        if (byTrack.isEmpty()) {
            return null;
        }
        if (direction == Direction.UP) {
            return byTrack.ceiling(new Probe(track));
        }
        Piece newest = byTrack.lower(new Probe(track + 1));
        return newest == null ? null : byTrack.ceiling(new Probe(newest.track));
    }

    /** Adds up to {@code count} pieces to {@code out}, nearest to {@code track} first. */
    void collectNearest(int track, int count, List<Piece> out) {
        if (byTrack.isEmpty()) {
            return;
        }
        Probe probe = new Probe(track);
        Piece above = byTrack.higher(probe);
        Piece below = byTrack.lower(probe);
        for (int taken = 0; taken < count; taken++) {
            if (above != null && (below == null || above.track - track <= track - below.track)) {
                out.add(above);
                above = byTrack.higher(above);
            } else if (below != null) {
                out.add(below);
                below = byTrack.lower(below);
            } else {
                return;
            }
        }
    }
}
