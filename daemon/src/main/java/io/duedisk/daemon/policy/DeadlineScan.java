package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;

/** D-SCAN: move towards the earliest deadline, and serve whatever lies on the way (section 4.2.2 of the paper). */
final class DeadlineScan implements Policy {
    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        return offered.closestToward(view.head(), offered.mostUrgent());
    }
}
