package io.duedisk.emulator;

import io.duedisk.disk.Status;
import io.duedisk.emulator.StorageOperations.Outcome;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.Message;
import io.netty.channel.EventLoop;
import java.util.concurrent.Executor;

/** Runs one link's calls on a real disk. The queue and the timer outlive it, as its commands may. */
final class RealSession implements Backend.Session {
    private static final Outcome STALLED = new Outcome(
            Status.IO_ERROR,
            new byte[0],
            "the disk has not answered a command for over " + CommandTimer.STALL_SECONDS + " s");

    private final StorageOperations operations;
    private final SectorQueue queue;
    private final CommandTimer timer;
    private final Executor threads;
    private final EventLoop loop;
    private final LinkClock linkClock;
    private final BusyPoll busyPoll;

    RealSession(
            StorageOperations operations,
            SectorQueue queue,
            CommandTimer timer,
            Executor threads,
            EventLoop loop,
            LinkClock linkClock,
            BusyPoll busyPoll) {
        this.operations = operations;
        this.queue = queue;
        this.timer = timer;
        this.threads = threads;
        this.loop = loop;
        this.linkClock = linkClock;
        this.busyPoll = busyPoll;
    }

    @Override
    public void submit(Message.Call call, Backend.Answer answer) {
        if (call instanceof Message.Release || !operations.isInRange(call)) {
            answerUntimed(answer, operations.perform(call));
        } else if (call instanceof Message.DiskCommand command) {
            // Sets a clock that is not shared. The command starts now, whatever start it names.
            linkClock.arrivalOf(command.startNanos(), System.nanoTime());
            queue.add(
                    command.offset(),
                    command.length(),
                    command.kind() == Message.DiskCommand.Kind.WRITE,
                    entry -> start(entry, call, answer));
        } else if (call instanceof Message.DiskZero zero) {
            queue.add(zero.offset(), zero.length(), true, entry -> start(entry, call, answer));
        } else if (call instanceof Message.Ping && timer.hasStalled(System.nanoTime())) {
            answerUntimed(answer, STALLED);
        } else {
            threads.execute(() -> {
                Outcome outcome = operations.perform(call);
                onLoop(() -> answerUntimed(answer, outcome));
            });
        }
    }

    private void start(SectorQueue.Entry entry, Message.Call call, Backend.Answer answer) {
        long sentNanos = System.nanoTime();
        // Zeroing gigabytes takes long on a healthy disk, and is not one command.
        boolean timed = call instanceof Message.DiskCommand;
        if (timed) {
            timer.sent(entry, sentNanos);
        }
        threads.execute(() -> {
            Outcome outcome = operations.perform(call);
            long endNanos = System.nanoTime();
            onLoop(() -> {
                long startNanos = timed ? timer.ended(entry, endNanos) : sentNanos;
                queue.finished(entry);
                answer.complete(outcome, report(startNanos, endNanos), 0);
                busyPoll.noteAccess(endNanos - sentNanos);
            });
        });
    }

    private void answerUntimed(Backend.Answer answer, Outcome outcome) {
        long now = System.nanoTime();
        answer.complete(outcome, report(now, now), 0);
    }

    private DriveReport report(long startNanos, long endNanos) {
        long origin = linkClock.originNanos();
        return new DriveReport(
                startNanos - origin, endNanos - origin, 0, 0, 0, 0, false, queue.running(), 0, 0, new long[0]);
    }

    private void onLoop(Runnable task) {
        if (!loop.isShuttingDown()) {
            loop.execute(task);
        }
    }

    @Override
    public void run() {}

    @Override
    public void stop() {
        queue.dropWaiting();
    }
}
