package io.duedisk.daemon.core;

/** A set of waiting pieces, ordered three ways so that no decision has to scan it. */
final class PieceIndex {
    final PieceHeap byArrival = PieceHeap.byArrival();
    final PieceHeap byDeadline = PieceHeap.byDeadline();
    final TrackIndex byTrack = new TrackIndex();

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
        return byArrival.size();
    }
}
