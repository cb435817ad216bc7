package io.duedisk.daemon.policy;

import io.duedisk.daemon.core.Direction;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.Situation;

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
    private boolean writing;
    private int servedInBatch;
    private int timesWritesPassedOver;

    MqDeadline(Tunables tunables) {
        this.tunables = tunables;
    }

    @Override
    public Piece choose(Pool offered, Situation situation) {
        Piece ahead = (writing ? situation.writes() : situation.reads()).closestAhead(situation.head(), Direction.UP);
        if (ahead != null && servedInBatch < tunables.fifoBatch()) {
            servedInBatch++;
            return ahead;
        }
        boolean wasWriting = writing;
        writing = isTurnOfWrites(situation);
        servedInBatch = 1;
        Piece oldest = (writing ? situation.writes() : situation.reads()).oldest();
        long expireNanos = writing ? tunables.writeExpireNanos() : tunables.readExpireNanos();
        boolean expired = situation.nowNanos() - oldest.arrivalNanos() >= expireNanos;
        return expired || ahead == null || writing != wasWriting ? oldest : ahead;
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
