package io.duedisk.daemon.metrics;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.link.AccessResult;
import io.duedisk.disk.DiskModel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** The latest accesses, for drawing the head's path. Only the scheduler's thread may touch it. */
public final class HeadPath {
    /** One access, with times on the daemon's clock. */
    public record Step(long startMs, long endMs, int track, boolean write, boolean missed) {}

    /** Several seconds of the paper's disk; a faster disk shows a shorter time. charts.js has this number too. */
    private static final int KEPT = 400;

    private final ArrayDeque<Step> steps = new ArrayDeque<>(KEPT);

    void add(AccessResult result, DiskModel layout, long now) {
        Access done = result.access();
        if (steps.size() == KEPT) {
            steps.removeFirst();
        }
        Request request = done.request();
        steps.addLast(new Step(
                NANOSECONDS.toMillis(result.timing().startNanos()),
                NANOSECONDS.toMillis(now),
                layout.trackOf(done.offset()),
                done.kind() == Access.Kind.WRITE,
                request != null && request.isLate(now)));
    }

    List<Step> copy() {
        return new ArrayList<>(steps);
    }
}
