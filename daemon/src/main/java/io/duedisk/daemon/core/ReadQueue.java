package io.duedisk.daemon.core;

/** The read pieces that the policy chooses among: those that can still be met, the lost, and those with no deadline. */
final class ReadQueue {
    /** Not yet found to be lost. A piece is checked only when a policy asks, and moved at most once. */
    final PriorityIndexes hopeful = new PriorityIndexes();

    /** Sure to miss their deadlines. */
    final PriorityIndexes lost = new PriorityIndexes();

    final PriorityIndexes background = new PriorityIndexes();
    final Pool all = PriorityIndexes.union(hopeful, lost, background);

    /** Of the reads that have a deadline. */
    final ArrivalRate arrivals = new ArrivalRate(0);

    /** How many fail-fast reads have been dropped. */
    long dropped;

    void add(ReadPiece piece) {
        piece.moveTo((piece.deadlineNanos == Request.NEVER ? background : hopeful).of(piece.priority));
    }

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
