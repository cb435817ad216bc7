package io.duedisk.workload.job;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.job.file.Lifetime;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One of a job's {@code numjobs} copies, through one run. A time that is not yet known is {@link Durations#NEVER}. */
final class JobCopy {
    final PlacedJob placed;
    final Lifetime lifetime;
    final List<Region> files;
    final int connection;
    final int group;

    /** In fio only a job's first copy has its stonewall, and the others queue behind that. */
    final boolean stonewall;

    final long delayNanos;

    long startNanos = Durations.NEVER;
    long endedNanos = Durations.NEVER;

    /** When another job's {@code exitall} stops it. */
    long stopNanos = Durations.NEVER;

    long dueNanos = Durations.NEVER;
    boolean hasSent;

    @Nullable
    JobLoop loop;

    private final SplittableRandom random;

    JobCopy(PlacedJob placed, int index, int connection, int group, SplittableRandom random) {
        this.placed = placed;
        this.connection = connection;
        this.group = group;
        this.random = random;
        lifetime = placed.job().lifetime();
        files = placed.regions().get(index);
        stonewall = index == 0 && lifetime.stonewall();
        delayNanos = random.nextLong(
                lifetime.delayNanos().min(), lifetime.delayNanos().max() + 1);
    }

    /** Until it has sent a request, its start may still move. */
    void startAt(long nanos) {
        if (nanos == startNanos) {
            return;
        }
        startNanos = nanos;
        loop = null;
        if (nanos != Durations.NEVER) {
            loop = placed.isOpenLoop() ? new OpenLoop(this, nanos, random) : new ClosedLoop(this, nanos, random);
            loop.stopAt(stopNanos);
        }
    }
}
