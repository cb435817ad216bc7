package io.duedisk.workload.job;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Sender;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Lifetime;
import io.duedisk.workload.job.file.Pacing;
import java.util.ArrayDeque;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One running copy of a job. A subclass decides when to send; this class makes the requests, and ends the job. */
abstract sealed class JobLoop permits OpenLoop, ClosedLoop {
    final Pacing pacing;

    /** Made, and not yet taken by the driver. */
    final ArrayDeque<Arrival> ready = new ArrayDeque<>();

    private final JobCopy copy;
    private final Sender sender;
    private final OffsetGenerator offsets;
    private final SplittableRandom deadlineDraws;
    private final long endsNanos;
    private boolean stopped;
    private boolean owesLastFlush;
    private long unfinished;
    private long ranUntilNanos;

    JobLoop(JobCopy copy, long startNanos, SplittableRandom random) {
        Job job = copy.job();
        Lifetime lifetime = job.lifetime();
        this.copy = copy;
        pacing = job.pacing();
        sender = new Sender(
                job.className(),
                copy.connection(),
                startNanos + lifetime.rampNanos(),
                job.target().durable());
        offsets = new OffsetGenerator(job, copy.region(), random.split());
        deadlineDraws = random.split();
        endsNanos = lifetime.runtimeNanos() == 0 ? Durations.NEVER : startNanos + lifetime.spanNanos();
        owesLastFlush = pacing.flushesAtEnd();
    }

    static JobLoop start(JobCopy copy, long startNanos, SplittableRandom random) {
        return copy.job().pacing().openLoop()
                ? new OpenLoop(copy, startNanos, random)
                : new ClosedLoop(copy, startNanos, random);
    }

    /** As {@link JobTraffic#dueNanos}. */
    abstract long dueNanos();

    /** The request that is due. */
    abstract Arrival take();

    abstract void onFinished(Arrival request, long nanos);

    final void finished(Arrival request, long nanos) {
        unfinished--;
        onFinished(request, nanos);
        if (isOver() && owesLastFlush) {
            owesLastFlush = false;
            ready.add(makeFlush(Math.max(nanos, ranUntilNanos)));
        }
    }

    final Op drawDirection() {
        return offsets.drawDirection();
    }

    /** The next read or write, or null if the job's time or amount is used up, which stops it. */
    final @Nullable Arrival make(Op op, long nanos) {
        if (nanos > Durations.LONGEST_NANOS && endsNanos > Durations.LONGEST_NANOS) {
            throw copy.job()
                    .heading()
                    .refusal("the job would last over ten years; raise its rate, or give it a runtime");
        }
        OffsetGenerator.Block block = offsets.next(op);
        if (block == null || nanos >= endsNanos) {
            stopped = true;
            ranUntilNanos = block == null ? 0 : endsNanos;
            return null;
        }
        unfinished++;
        long readBudgetNanos = copy.readBudget().drawNanos(deadlineDraws);
        long budgetNanos = op == Op.READ ? readBudgetNanos : copy.writeBudgetNanos();
        return new Arrival(nanos, op, block.offset(), block.length(), budgetNanos, sender);
    }

    final Arrival makeFlush(long nanos) {
        unfinished++;
        return Arrival.flush(nanos, sender);
    }

    final boolean isStopped() {
        return stopped;
    }

    final boolean isOver() {
        return stopped && unfinished == 0;
    }

    /** The end of its runtime, if that is what stopped it; otherwise zero. */
    final long ranUntilNanos() {
        return ranUntilNanos;
    }
}
