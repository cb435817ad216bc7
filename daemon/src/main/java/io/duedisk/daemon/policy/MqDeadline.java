package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Direction;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.Situation;
import org.jspecify.annotations.Nullable;

/**
 * A model of Linux's mq-deadline, from its documented behaviour. It ignores each request's own deadline. It serves
 * batches of reads or of writes in ascending order, and starts a batch at the oldest request when that has expired or
 * nothing lies ahead. docs/policies.md lists what the model leaves out.
 */
public final class MqDeadline implements Policy {
    /**
     * The kernel's tunables, under its names.
     *
     * @param fifoBatch the most requests in a batch
     * @param writesStarved how many batches of reads may pass over waiting writes
     */
    public record Tunables(int fifoBatch, long readExpireNanos, long writeExpireNanos, int writesStarved) {
        /** The kernel's defaults. */
        public static final Tunables DEFAULT = new Tunables(16, 500_000_000L, 5_000_000_000L, 2);
    }

    private final Tunables tunables;
    /** Reads and writes each keep their own place on the disk. */
    private final int[] lastTrack = new int[2];

    private boolean writing;
    private int servedInBatch;
    private int timesWritesPassedOver;

    MqDeadline(Tunables tunables) {
        this.tunables = tunables;
    }

    @Override
    public Piece choose(Pool offered, Situation situation) {
        Piece next = servedInBatch < tunables.fifoBatch() ? nextAscending(situation) : null;
        if (next == null) {
            next = startBatch(situation);
        }
        servedInBatch++;
        lastTrack[writing ? 1 : 0] = next.track();
        return next;
    }

    private Piece startBatch(Situation situation) {
        writing = isTurnOfWrites(situation);
        servedInBatch = 0;
        Piece oldest = pool(situation).oldest();
        Piece next = nextAscending(situation);
        long expireNanos = writing ? tunables.writeExpireNanos() : tunables.readExpireNanos();
        return next == null || situation.nowNanos() - oldest.arrivalNanos() >= expireNanos ? oldest : next;
    }

    private @Nullable Piece nextAscending(Situation situation) {
        return pool(situation).closestAhead(lastTrack[writing ? 1 : 0], Direction.UP);
    }

    private Pool pool(Situation situation) {
        return writing ? situation.writes() : situation.reads();
    }

    private boolean isTurnOfWrites(Situation situation) {
        if (situation.writes().isEmpty()) {
            return false;
        }
        if (!situation.reads().isEmpty() && timesWritesPassedOver < tunables.writesStarved()) {
            timesWritesPassedOver++;
            return false;
        }
        timesWritesPassedOver = 0;
        return true;
    }
}
