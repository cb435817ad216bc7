package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;

/**
 * FD-SCAN: move towards the earliest deadline that can still be met, and serve whatever lies on the way. If none can be
 * met, serve the closest read (section 4.2.3 of the paper).
 */
final class FeasibleDeadlineScan implements Policy {
    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        Piece target = view.mostUrgentFeasibleRead();
        if (target == null && !view.backgroundReads().isEmpty()) {
            target = view.backgroundReads().oldest();
        }
        return target == null ? offered.closest(view.head()) : offered.closestToward(view.head(), target);
    }
}
