package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Request;

/** The least time that recent reads were allowed, and so the least that the next one may be. */
final class TightestBudget {
    /** It is forgotten over some ten thousand accesses, in case its class has stopped. */
    private static final double FORGETTING = 1.0001;

    /** Budgets within this factor of the tightest count as tight. */
    private static final double ALIKE = 2;

    private double nanos = Double.POSITIVE_INFINITY;

    private double loosestNanos;

    /** Infinite until a read has had a deadline. */
    double nanos() {
        return nanos;
    }

    void note(Piece piece) {
        if (piece.deadlineNanos() != Request.NEVER) {
            nanos = Math.min(nanos, (double) Math.max(1, piece.budgetNanos()));
            loosestNanos = Math.max(loosestNanos, (double) piece.budgetNanos());
        }
    }

    void fade() {
        nanos *= FORGETTING;
        loosestNanos /= FORGETTING;
    }

    /** Whether some recent reads were not tight. */
    boolean hasLooser() {
        return loosestNanos > ALIKE * nanos;
    }

    boolean isTight(Piece read) {
        return (double) read.budgetNanos() <= ALIKE * nanos;
    }
}
