package io.duedisk.daemon.chaos;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Cause;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Rules;
import java.util.HashMap;
import java.util.Map;

/** The bound on a wait inside the drive: once an access is owed, at most a queue's depth of later ones are sent. */
final class Overtaking {
    private final Map<Access, Integer> sentSinceOwed = new HashMap<>();
    private long maxWaitNanos;
    private int depth;

    /** A change starts each count afresh, but cannot call back what was allowed. */
    void configured(Rules rules) {
        maxWaitNanos = rules.maxWaitNanos();
        depth = rules.drive().mode().queueDepth();
        sentSinceOwed.replaceAll((access, count) -> -World.DEEPEST_QUEUE);
    }

    void dispatched(Access access, long now) {
        sentSinceOwed.replaceAll((older, count) -> isOwed(older, now) ? count + 1 : count);
        sentSinceOwed
                .values()
                .forEach(count -> Model.check(
                        count <= depth, "bound: %d accesses overtook an owed one at a depth of %d", count, depth));
        sentSinceOwed.put(access, 0);
    }

    void ended(Access access) {
        sentSinceOwed.remove(access);
    }

    private boolean isOwed(Access access, long now) {
        return access.cause() != Cause.POLICY
                || !access.kind().movesArm()
                || (access.request() instanceof Read read && now - read.arrivalNanos() > maxWaitNanos);
    }
}
