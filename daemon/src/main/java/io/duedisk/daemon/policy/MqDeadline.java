package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.SchedulerView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model of Linux's mq-deadline, as it is since Linux 6.5. It ignores each request's own deadline. It serves
 * batches of reads or of writes in ascending order, and starts a batch at the oldest request when that has expired or
 * nothing lies ahead. docs/policies.md lists what the model leaves out.
 */
final class MqDeadline implements Policy {
    // The kernel's names and defaults.
    private static final Tunable FIFO_BATCH = Tunable.count("fifo-batch", "requests", 1, 16, "requests in a batch");
    private static final Tunable READ_EXPIRE = Tunable.duration("read-expire", "500ms", "when a read expires");
    private static final Tunable WRITE_EXPIRE = Tunable.duration("write-expire", "5s", "when a write expires");
    private static final Tunable WRITES_STARVED =
            Tunable.count("writes-starved", "batches", 0, 2, "read batches that may pass over writes");

    static final List<Tunable> TUNABLES = List.of(FIFO_BATCH, READ_EXPIRE, WRITE_EXPIRE, WRITES_STARVED);

    private final long fifoBatch;
    private final long readExpireNanos;
    private final long writeExpireNanos;
    private final long writesStarved;

    /** Reads and writes each keep their own place on the disk. */
    private final long[] lastAddress = new long[2];

    private boolean writing;
    private int servedInBatch;
    private int timesWritesPassedOver;

    MqDeadline(Tuning tuning) {
        fifoBatch = tuning.get(FIFO_BATCH);
        readExpireNanos = tuning.get(READ_EXPIRE);
        writeExpireNanos = tuning.get(WRITE_EXPIRE);
        writesStarved = tuning.get(WRITES_STARVED);
    }

    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        Piece next = servedInBatch < fifoBatch ? nextAscending(view) : null;
        if (next == null) {
            next = startBatch(view);
        }
        servedInBatch++;
        lastAddress[writing ? 1 : 0] = next.address();
        return next;
    }

    private Piece startBatch(SchedulerView view) {
        writing = isTurnOfWrites(view);
        servedInBatch = 0;
        Piece oldest = pool(view).oldest();
        Piece next = nextAscending(view);
        long expireNanos = writing ? writeExpireNanos : readExpireNanos;
        return next == null || view.nowNanos() - oldest.queuedNanos() >= expireNanos ? oldest : next;
    }

    private @Nullable Piece nextAscending(SchedulerView view) {
        return pool(view).firstFrom(lastAddress[writing ? 1 : 0]);
    }

    private Pool pool(SchedulerView view) {
        return writing ? view.writes() : view.reads();
    }

    private boolean isTurnOfWrites(SchedulerView view) {
        if (view.writes().isEmpty()) {
            return false;
        }
        if (!view.reads().isEmpty() && timesWritesPassedOver < writesStarved) {
            timesWritesPassedOver++;
            return false;
        }
        timesWritesPassedOver = 0;
        return true;
    }
}
