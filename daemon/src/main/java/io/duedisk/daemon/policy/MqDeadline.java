package io.duedisk.daemon.policy;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.ByPriority;
import io.duedisk.daemon.core.Decision;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.disk.Priority;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model of Linux's mq-deadline, as it is since Linux 6.5. It ignores each request's own deadline. Within the highest
 * priority that has any request outstanding, it serves batches of reads or of writes in ascending order, and starts a
 * batch at the oldest request when that has expired or nothing lies ahead. docs/policies.md lists what the model leaves
 * out.
 */
final class MqDeadline implements Policy {
    // The kernel's names and defaults.
    private static final Tunable FIFO_BATCH = Tunable.count("fifo-batch", "requests", 1, 16, "requests in a batch");
    private static final Tunable READ_EXPIRE = Tunable.duration("read-expire", "500ms", "when a read expires");
    private static final Tunable WRITE_EXPIRE = Tunable.duration("write-expire", "5s", "when a write expires");
    private static final Tunable WRITES_STARVED =
            Tunable.count("writes-starved", "batches", 0, 2, "read batches that may pass over writes");
    private static final Tunable PRIO_AGING_EXPIRE =
            Tunable.duration("prio-aging-expire", "10s", "when a request may pass higher priorities");
    static final List<Tunable> TUNABLES =
            List.of(FIFO_BATCH, READ_EXPIRE, WRITE_EXPIRE, WRITES_STARVED, PRIO_AGING_EXPIRE);

    private static final List<Priority> HIGHEST_FIRST = List.of(Priority.values());
    private static final List<Priority> AGEING = List.of(Priority.BE, Priority.IDLE);

    private final long fifoBatch;
    private final long readExpireNanos;
    private final long writeExpireNanos;
    private final long writesStarved;
    private final long prioAgingNanos;

    /** The reads and the writes of each priority keep their own position. The batch is shared, as in the kernel. */
    private final ByPriority<long[]> lastAddress = ByPriority.each(any -> new long[2]);

    private boolean writing;
    private int servedInBatch;
    private int timesWritesPassedOver;
    private @Nullable BlockRequest sending;

    MqDeadline(Tuning tuning) {
        fifoBatch = tuning.get(FIFO_BATCH);
        readExpireNanos = tuning.get(READ_EXPIRE);
        writeExpireNanos = tuning.get(WRITE_EXPIRE);
        writesStarved = tuning.get(WRITES_STARVED);
        prioAgingNanos = tuning.get(PRIO_AGING_EXPIRE);
    }

    @Override
    public Decision choose(Pool offered, SchedulerView view) {
        Decision rest = sending == null ? null : sending.nextCommand(offered);
        if (rest != null) {
            return rest;
        }
        sending = nextRequest(view);
        return sending == null
                ? new Decision.Hold(offered.oldest().queuedNanos() + prioAgingNanos)
                : requireNonNull(sending.nextCommand(offered));
    }

    private @Nullable BlockRequest nextRequest(SchedulerView view) {
        Priority highest = null;
        int prioritiesInUse = 0;
        for (Priority priority : HIGHEST_FIRST) {
            if (view.inDrive(priority) > 0
                    || !view.reads(priority).isEmpty()
                    || !view.writes(priority).isEmpty()) {
                highest = highest == null ? priority : highest;
                prioritiesInUse++;
            }
        }
        if (prioritiesInUse > 1) {
            for (Priority priority : AGEING) {
                BlockRequest aged = nextOf(priority, view.nowNanos() - prioAgingNanos, view);
                if (aged != null) {
                    return aged;
                }
            }
        }
        return nextOf(requireNonNull(highest), Request.NEVER, view);
    }

    /** Null if the priority has nothing queued, or if the request whose turn it is came after {@code latestNanos}. */
    private @Nullable BlockRequest nextOf(Priority priority, long latestNanos, SchedulerView view) {
        Piece next = servedInBatch < fifoBatch ? nextAscending(priority, view) : null;
        if (next == null) {
            next = startBatch(priority, view);
        }
        if (next == null || next.queuedNanos() > latestNanos) {
            return null;
        }
        BlockRequest request = new BlockRequest(next, pool(priority, view), view);
        servedInBatch++;
        lastAddress.of(priority)[writing ? 1 : 0] = request.address();
        return request;
    }

    private @Nullable Piece startBatch(Priority priority, SchedulerView view) {
        if (view.reads(priority).isEmpty() && view.writes(priority).isEmpty()) {
            return null;
        }
        writing = isTurnOfWrites(priority, view);
        servedInBatch = 0;
        Piece oldest = pool(priority, view).oldest();
        Piece next = nextAscending(priority, view);
        long expireNanos = writing ? writeExpireNanos : readExpireNanos;
        return next == null || view.nowNanos() - oldest.queuedNanos() >= expireNanos ? oldest : next;
    }

    private @Nullable Piece nextAscending(Priority priority, SchedulerView view) {
        return pool(priority, view).firstFrom(lastAddress.of(priority)[writing ? 1 : 0]);
    }

    private Pool pool(Priority priority, SchedulerView view) {
        return writing ? view.writes(priority) : view.reads(priority);
    }

    private boolean isTurnOfWrites(Priority priority, SchedulerView view) {
        if (view.writes(priority).isEmpty()) {
            return false;
        }
        if (!view.reads(priority).isEmpty() && timesWritesPassedOver < writesStarved) {
            timesWritesPassedOver++;
            return false;
        }
        timesWritesPassedOver = 0;
        return true;
    }
}
