package io.duedisk.daemon.core;

/**
 * The read pieces that the policy chooses among, split by whether they are <em>lost</em>: sure to miss their deadlines.
 */
final class ReadQueue {
    /** Not yet found to be lost. A piece is checked only when a policy asks, and moved at most once. */
    final PriorityIndexes hopeful = new PriorityIndexes();

    final PriorityIndexes lost = new PriorityIndexes();
    final Pool all = PriorityIndexes.union(hopeful, lost);

    /** Of the reads that have a deadline. */
    final ArrivalRate arrivals = new ArrivalRate(0);

    /** Moves up to {@code most} of the most urgent pieces to {@link #lost}, stopping at one that can be met. */
    void sortOutLost(CostEstimate estimate, long now, int most) {
        for (int moved = 0; moved < most && !hopeful.all.isEmpty(); moved++) {
            ReadPiece piece = (ReadPiece) hopeful.all.mostUrgent();
            if (piece.read.canBeMet(estimate.mechanics(), now, estimate.state())) {
                return;
            }
            piece.moveTo(lost.of(piece.priority));
        }
    }
}
