package io.duedisk.workload.job;

import io.duedisk.disk.Priority;
import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.Sender;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Lifetime;
import io.duedisk.workload.job.file.Pacing;
import io.duedisk.workload.job.file.Priorities;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One running copy of a job. A subclass decides when to send; this class makes the requests, and ends the job. */
abstract sealed class JobLoop permits OpenLoop, ClosedLoop {
    /** The job's own class, or that of a share with another priority. */
    private record RequestClass(Sender sender, Budget reads, Budget writes) {}

    final Pacing pacing;

    /** Made, and not yet taken by the driver. */
    final ArrayDeque<Arrival> ready = new ArrayDeque<>();

    private final Job job;
    private final RequestClass ownClass;
    private final Map<Priorities.Share, RequestClass> shareClasses = new HashMap<>();
    private final OffsetGenerator offsets;
    private final SplittableRandom deadlineDraws;
    private final long rampEndNanos;
    private long endsNanos;
    private boolean stopped;
    private boolean owesLastFlush;
    private long flushBudgetNanos = Durations.NEVER;
    private long unfinished;
    private long ranUntilNanos;

    JobLoop(JobCopy copy, long startNanos, SplittableRandom random) {
        job = copy.placed.job();
        pacing = job.pacing();
        Lifetime lifetime = job.lifetime();
        rampEndNanos = startNanos + lifetime.rampNanos();
        endsNanos = lifetime.runtimeNanos() == 0 ? Durations.NEVER : startNanos + lifetime.spanNanos();
        ownClass = requestClass(copy, job.className(), job.priorities().base());
        job.priorities()
                .shares()
                .forEach(share -> shareClasses.put(
                        share, requestClass(copy, share.className(job.className()), share.priority())));
        offsets = new OffsetGenerator(job, copy.files, random.split());
        deadlineDraws = random.split();
        owesLastFlush = pacing.flushesAtEnd();
    }

    private RequestClass requestClass(JobCopy copy, String name, Priority priority) {
        return new RequestClass(
                new Sender(name, copy.connection, rampEndNanos, job.target().durable(), priority, pacing.openLoop()),
                copy.placed.budget(name, Op.READ),
                copy.placed.budget(name, Op.WRITE));
    }

    /** As {@link JobTraffic#dueNanos}. */
    abstract long dueNanos();

    /** The request that is due. */
    abstract Arrival take();

    abstract void onFinished(Arrival request, long nanos);

    final void finished(Arrival request, long nanos) {
        unfinished--;
        onFinished(request, nanos);
        flushIfLast(nanos);
    }

    private void flushIfLast(long nanos) {
        if (isOver() && owesLastFlush) {
            owesLastFlush = false;
            ready.add(makeFlush(Math.max(nanos, ranUntilNanos)));
        }
    }

    /** Another job's {@code exitall} ends this one's runtime early. */
    void stopAt(long nanos) {
        endsNanos = Math.min(endsNanos, nanos);
        ranUntilNanos = Math.min(ranUntilNanos, nanos);
        while (!ready.isEmpty()
                && ready.getLast().timeNanos() >= nanos
                && ready.getLast().op() != Op.FLUSH) {
            ready.removeLast();
            withdraw();
        }
    }

    /** Takes back a request that was made for a time after the job's end. */
    final void withdraw() {
        unfinished--;
        stopped = true;
        ranUntilNanos = endsNanos;
        flushIfLast(endsNanos);
    }

    final Op drawDirection() {
        return offsets.drawDirection();
    }

    /** The next read or write, or null if the job's time or amount is used up, which stops it. */
    final @Nullable Arrival make(Op op, long nanos) {
        if (nanos > Durations.LONGEST_NANOS && endsNanos > Durations.LONGEST_NANOS) {
            throw job.heading().refusal("the job would last over ten years; raise its rate, or give it a runtime");
        }
        Offsets.Block block = offsets.next(op, nanos < rampEndNanos);
        if (block == null || nanos >= endsNanos) {
            stopped = true;
            ranUntilNanos = block == null ? 0 : endsNanos;
            return null;
        }
        unfinished++;
        RequestClass drawn = shareClasses.isEmpty()
                ? ownClass
                : shareClasses.getOrDefault(job.priorities().draw(op, block.length(), deadlineDraws), ownClass);
        long budgetNanos = (op == Op.READ ? drawn.reads : drawn.writes).drawNanos(deadlineDraws);
        if (op == Op.WRITE && drawn.equals(ownClass) && budgetNanos != Deadlines.WRITE_BUDGET_NANOS) {
            flushBudgetNanos = budgetNanos;
        }
        return new Arrival(nanos, op, block.offset(), block.length(), budgetNanos, drawn.sender);
    }

    /** It has the budget of the last write, or none where writes follow the paper's rule. */
    final Arrival makeFlush(long nanos) {
        unfinished++;
        return Arrival.flush(nanos, flushBudgetNanos, ownClass.sender);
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
