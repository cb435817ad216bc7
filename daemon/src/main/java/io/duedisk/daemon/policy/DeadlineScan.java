package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.Situation;

/** D-SCAN: move towards the earliest deadline, and serve whatever lies on the way (section 4.2.2 of the paper). */
final class DeadlineScan implements Policy {
    @Override
    public Piece choose(Pool offered, Situation situation) {
        return offered.closestToward(situation.head(), offered.mostUrgent());
    }
}
