package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;
import java.util.List;

/**
 * Shortest access time first: the piece whose first byte can be reached soonest, by seek and rotation together. Ageing
 * takes time off for waiting, as in the ASATF of D. Jacobson and J. Wilkes, "Disk scheduling algorithms based on
 * rotational position" (HPL-CSP-91-7, 1991). It stands for a drive's own queue, since a host cannot see the angle.
 */
final class Satf implements Policy {
    private static final Tunable AGEING =
            Tunable.duration("ageing", "0", "access time forgiven for each second of waiting");

    static final List<Tunable> TUNABLES = List.of(AGEING);

    /** Twice what a SATA drive queues. Of a deeper queue, only this many of the nearest and the oldest are priced. */
    private static final int PRICED = 64;

    private final double forgivenShare;

    Satf(Tuning tuning) {
        forgivenShare = tuning.get(AGEING) / 1e9;
    }

    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        Piece best = offered.oldest();
        double least = cost(best, view);
        for (Piece piece : offered.candidatesNear(view.head(), PRICED)) {
            double cost = cost(piece, view);
            if (cost < least || (cost == least && piece.isOlderThan(best))) {
                best = piece;
                least = cost;
            }
        }
        return best;
    }

    private double cost(Piece piece, SchedulerView view) {
        return view.reachNanos(piece) - forgivenShare * (view.nowNanos() - piece.queuedNanos());
    }
}
