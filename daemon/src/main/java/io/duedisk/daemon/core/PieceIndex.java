package io.duedisk.daemon.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A set of waiting pieces, ordered three ways so that no decision has to scan it. */
final class PieceIndex {
    final PieceHeap byArrival = new PieceHeap(PieceHeap.Order.ARRIVAL);
    final PieceHeap byDeadline = new PieceHeap(PieceHeap.Order.DEADLINE);

    /** Made when it is first asked for: it costs the most, and a policy that ignores positions never asks. */
    private @Nullable TrackIndex byTrack;

    private final List<Runnable> awaitingUse = new ArrayList<>();
    private boolean used;

    void onFirstUse(Runnable action) {
        if (used) {
            action.run();
        } else {
            awaitingUse.add(action);
        }
    }

    void add(Piece piece) {
        if (!used) {
            used = true;
            awaitingUse.forEach(Runnable::run);
        }
        byArrival.add(piece);
        byDeadline.add(piece);
        if (byTrack != null) {
            byTrack.add(piece);
        }
    }

    void remove(Piece piece) {
        byArrival.remove(piece);
        byDeadline.remove(piece);
        if (byTrack != null) {
            byTrack.remove(piece);
        }
    }

    TrackIndex byTrack() {
        if (byTrack == null) {
            List<Piece> pieces = new ArrayList<>();
            byArrival.collectUpTo(Long.MAX_VALUE, Integer.MAX_VALUE, pieces);
            pieces.sort(Piece.BY_ARRIVAL);
            byTrack = new TrackIndex();
            pieces.forEach(byTrack::add);
        }
        return byTrack;
    }

    int size() {
        return byArrival.size();
    }
}
