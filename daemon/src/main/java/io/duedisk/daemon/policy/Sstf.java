package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;

/** Shortest seek time first (section 4.1 of the paper). */
final class Sstf implements Policy {
    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        return offered.closest(view.head());
    }
}
