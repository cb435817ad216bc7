package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.SchedulerView;
import java.util.ArrayList;
import java.util.List;

/**
 * The few pieces that {@link Lookahead} weighs at one decision.
 *
 * @param feasible one piece of each of some reads that can still be met
 * @param otherReads lost ones; or, if no read with a deadline waits, some with none
 * @param writes those that may go on their own merits
 * @param background work with no deadline that would go before a read with one; none while a read is lost
 */
record Candidates(List<ReadPiece> feasible, List<Piece> otherReads, List<Piece> writes, List<Piece> background) {
    private static final int LOST_READS = 3;
    private static final int WRITES = 3;
    private static final int BACKGROUND = 10;

    /** The oldest request is a candidate too, whatever it is, once it has used this much of max-wait. */
    private static final double OLD = 0.5;

    static Candidates of(Pool offered, SchedulerView view, int closest) {
        List<ReadPiece> feasible = new ArrayList<>();
        List<Piece> others = new ArrayList<>();
        for (Piece piece : view.sampleReads(closest, LOST_READS)) {
            if (!addIfFeasible((ReadPiece) piece, feasible, view)) {
                others.add(piece);
            }
        }
        List<Piece> writes = new ArrayList<>();
        List<Piece> background = new ArrayList<>();
        if (feasible.isEmpty() && others.isEmpty()) {
            others.addAll(runsNear(view.backgroundReads(), closest, view));
            writes.addAll(backgroundWrites(view));
        } else if (view.lostReads() == 0) {
            background.addAll(runsNear(view.backgroundReads(), BACKGROUND, view));
            background.addAll(backgroundWrites(view));
        }
        if (view.writesHaveDeadlines()) {
            writes.addAll(view.writes().nearest(view.head(), WRITES));
        }
        Piece oldest = offered.oldest();
        if (view.waitUsed(oldest) > OLD) {
            (oldest instanceof ReadPiece ? others : writes).add(oldest);
        }
        return new Candidates(feasible, others, writes, background);
    }

    private static List<Piece> backgroundWrites(SchedulerView view) {
        return view.writesHaveDeadlines() ? List.of() : runsNear(view.writes(), BACKGROUND, view);
    }

    /** The nearest pieces, but of each sequential run only its first. */
    private static List<Piece> runsNear(Pool pool, int count, SchedulerView view) {
        if (pool.isEmpty()) {
            return List.of();
        }
        List<Piece> firsts = pool.nearest(view.head(), count);
        firsts.removeIf(piece -> view.endingAt(piece.offset(), pool) != null);
        return firsts.isEmpty() ? List.of(view.firstOfRun(pool.closest(view.head()), pool)) : firsts;
    }

    /** Returns whether it can be met. */
    private static boolean addIfFeasible(ReadPiece read, List<ReadPiece> feasible, SchedulerView view) {
        if (!view.canMeet(read)) {
            return false;
        }
        for (ReadPiece piece : feasible) {
            if (piece.isPartOfSameReadAs(read)) {
                return true;
            }
        }
        return feasible.add(read);
    }
}
