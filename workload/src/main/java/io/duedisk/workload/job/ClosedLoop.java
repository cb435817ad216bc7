package io.duedisk.workload.job;

import io.duedisk.platform.text.Durations;
import io.duedisk.wire.ConnectionLimits;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import java.util.ArrayDeque;
import java.util.SplittableRandom;

/**
 * A job that keeps its depth full, in the steps of fio's own loop: send one; if the queue is full, collect completions;
 * if it is time to think, collect all of them and sleep.
 *
 * <p>What the daemon would not yet take from one connection waits here instead, so that a simulated policy sees as many
 * of the job's requests as a live one does. Their latencies count that wait.
 */
final class ClosedLoop extends JobLoop {
    private enum Step {
        SEND,
        CONSIDER_THINKING,
        THINK
    }

    private final RateSchedule schedule;

    /** Finished, but still holding their places in the queue. */
    private final ArrayDeque<Op> uncollected = new ArrayDeque<>();

    private final double capNanosPerByte;
    private long cappedUntilNanos;
    private Step step = Step.SEND;
    private long now;
    private int queued;

    /** The loop waits until no more than this many are queued. */
    private int awaitedDepth;

    private long transfersSent;
    private long transfersCollected;
    private long countAtLastThought;
    private long writesSent;
    private boolean owesFlush;

    private int atDaemon;
    private long bytesAtDaemon;
    private long roomSinceNanos;

    ClosedLoop(JobCopy copy, long startNanos, SplittableRandom random) {
        super(copy, startNanos, random);
        schedule = new RateSchedule(pacing, startNanos, 1, random);
        capNanosPerByte = 1e9 * copy.placed.copies() / copy.placed.capBytesPerSecond();
        now = startNanos;
        run();
    }

    private void run() {
        while (!isStopped() && collect()) {
            switch (step) {
                case SEND -> send();
                case CONSIDER_THINKING -> considerThinking();
                case THINK -> {
                    now += pacing.thinkNanos();
                    step = Step.SEND;
                }
            }
        }
    }

    /** Returns whether the wait is over. */
    private boolean collect() {
        for (; queued > awaitedDepth && !uncollected.isEmpty(); queued--) {
            transfersCollected += uncollected.remove() == Op.FLUSH ? 0 : 1;
        }
        return queued <= awaitedDepth;
    }

    private void send() {
        now = Math.max(now, cappedUntilNanos);
        Arrival request = owesFlush ? makeFlush(now) : make(direction(), now);
        if (request == null) {
            return;
        }
        ready.add(request);
        cappedUntilNanos = now + (long) Math.min((double) Durations.LONGEST_NANOS, request.length() * capNanosPerByte);
        schedule.sent(request);
        owesFlush = request.write() && pacing.flushesAfter(++writesSent);
        awaitedDepth = ++queued == pacing.depth() ? pacing.refillDepth() : queued;
        if (request.op() != Op.FLUSH) {
            transfersSent++;
            step = pacing.thinkNanos() > 0 ? Step.CONSIDER_THINKING : Step.SEND;
        }
    }

    /** In a mix where one direction has a rate, the other takes the turns that come too soon for it. */
    private Op direction() {
        Op drawn = drawDirection();
        if (schedule.dueNanos(drawn) <= now) {
            return drawn;
        }
        return drawn == Op.READ ? Op.WRITE : Op.READ;
    }

    private void considerThinking() {
        long count = pacing.thinksAfterIssues() ? transfersSent : transfersCollected;
        step = count >= countAtLastThought + pacing.thinkBlocks() ? Step.THINK : Step.SEND;
        if (step == Step.THINK) {
            countAtLastThought = count;
            awaitedDepth = 0;
        }
    }

    @Override
    long dueNanos() {
        Arrival first = ready.peek();
        return first != null && hasRoomFor(first) ? Math.max(first.timeNanos(), roomSinceNanos) : Durations.NEVER;
    }

    private boolean hasRoomFor(Arrival request) {
        return atDaemon == 0
                || (atDaemon < ConnectionLimits.REQUESTS && bytesAtDaemon + request.length() <= ConnectionLimits.BYTES);
    }

    @Override
    Arrival take() {
        Arrival request = ready.remove();
        atDaemon++;
        bytesAtDaemon += request.length();
        return request;
    }

    @Override
    void onFinished(Arrival request, long nanos) {
        if (!ready.isEmpty() && !hasRoomFor(ready.element())) {
            roomSinceNanos = nanos;
        }
        atDaemon--;
        bytesAtDaemon -= request.length();
        uncollected.add(request.op());
        now = Math.max(now, nanos);
        run();
    }
}
