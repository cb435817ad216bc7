package io.duedisk.daemon.core;

/** A set of waiting pieces, ordered three ways so that no decision has to scan it. */
final class PieceIndex {
    final PieceHeap byArrival = new PieceHeap(PieceHeap.Order.ARRIVAL);
    final PieceHeap byDeadline = new PieceHeap(PieceHeap.Order.DEADLINE);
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
