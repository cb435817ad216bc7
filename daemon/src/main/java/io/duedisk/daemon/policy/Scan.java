package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Direction;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;

/**
 * The elevator (section 4.1 of the paper). It turns at the last request, not at the disk's edge as that section says:
 * the model has no price for an empty seek.
 */
final class Scan implements Policy {
    private Direction direction = Direction.UP;

    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        Piece ahead = offered.closestAhead(view.head(), direction);
        if (ahead != null) {
            return ahead;
        }
        direction = direction.reversed();
        return offered.closest(view.head());
    }
}
