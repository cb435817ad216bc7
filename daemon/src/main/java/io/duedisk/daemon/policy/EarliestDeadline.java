package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;

/** ED: the earliest deadline first, wherever it lies and even if it has passed (section 4.2.1 of the paper). */
final class EarliestDeadline implements Policy {
    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        return offered.mostUrgent();
    }
}
