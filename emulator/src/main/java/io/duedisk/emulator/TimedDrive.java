package io.duedisk.emulator;

import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.Command;
import io.duedisk.drive.model.Completion;
import io.duedisk.drive.model.DriveLevels;
import io.duedisk.drive.model.DriveMode;
import io.duedisk.drive.model.DriveModel;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.time.Alarm;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.Message;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Steps one link's {@link DriveModel} in real time. The event loop sleeps on its own coarse timer for most of an access and
 * on the precise one for the rest, then answers with no other thread to wake.
 */
final class TimedDrive {
    /** The answer to one command. */
    interface Answer {
        /** The command is about to end. */
        void sendData();

        void complete(DriveReport report, long lateNanos);
    }

    /** NIO's timer rounds to a millisecond, and then the thread still has to wake. */
    private static final long PRECISE_WAIT_NANOS = 2_000_000;

    /** The precise wait blocks the loop. With a queue, a command that arrived meanwhile would miss the firmware's choice. */
    private static final long PRECISE_WAIT_WITH_A_QUEUE_NANOS = 200_000;

    /**
     * The data goes this long before the completion, as a real disk's comes before its interrupt. Copying it is then
     * within the modelled time, and the completion finds the code and the peer warm.
     */
    private static final long TRANSFER_LEAD_NANOS = 250_000;

    private final Mechanics mechanics;
    private final DriveModel<Answer> model;
    private final LinkClock linkClock;
    private final BusyPoll busyPoll;
    private final Clock clock;
    private final Alarm alarm;
    private DriveMode mode = DriveMode.PLAIN;
    private DriveState state;

    TimedDrive(
            Mechanics mechanics,
            int headTrack,
            LinkClock linkClock,
            BusyPoll busyPoll,
            Clock clock,
            ScheduledExecutorService loop) {
        this.mechanics = mechanics;
        this.linkClock = linkClock;
        this.busyPoll = busyPoll;
        this.clock = clock;
        model = new DriveModel<>(mechanics, headTrack);
        state = mechanics.restingAt(headTrack);
        alarm = new Alarm(loop, this::run);
    }

    int headTrack() {
        return model.headTrack();
    }

    /** A call of {@link #run} must follow, once all the commands that arrived together are in. */
    void submit(Message.DiskCommand sent, Answer answer) {
        Command.Kind kind = switch (sent.kind()) {
            case READ -> Command.Kind.READ;
            case WRITE -> Command.Kind.WRITE;
            case FLUSH -> Command.Kind.FLUSH;
        };
        long limitNanos = sent.limitNanos() == Message.NO_DEADLINE ? Durations.NEVER : sent.limitNanos();
        mode = new DriveMode(sent.queueDepth(), sent.writeCache());
        model.submit(
                answer,
                new Command(kind, sent.offset(), sent.length(), sent.highPriority(), limitNanos, mode),
                linkClock.arrivalOf(sent.startNanos(), clock.now()));
    }

    /** Answers what has ended, and waits for the next end if that is near. It waits at most once, and then yields the loop. */
    void run() {
        long preciseNanos = mode.isPlain() ? PRECISE_WAIT_NANOS : PRECISE_WAIT_WITH_A_QUEUE_NANOS;
        Completion<Answer> next = model.peek();
        if (next != null && next.timing().endNanos() - now() <= preciseNanos) {
            long dueNanos = linkClock.originNanos() + next.timing().endNanos();
            if (dueNanos - clock.now() > TRANSFER_LEAD_NANOS) {
                clock.await(dueNanos - TRANSFER_LEAD_NANOS);
                next.tag().sendData();
            }
            // Nothing can arrive during the wait, so the model goes first, and only the answer is left for afterwards.
            Completion<Answer> ended = model.poll(next.timing().endNanos());
            if (ended != null) {
                DriveReport report = report(ended.timing(), ended.levels());
                answer(ended, report, clock.await(dueNanos));
            }
        }
        long now = now();
        for (Completion<Answer> ended = model.poll(now); ended != null; ended = model.poll(now)) {
            answer(
                    ended,
                    report(ended.timing(), ended.levels()),
                    now - ended.timing().endNanos());
        }
        // The drive's own work, such as writing its cache out, needs no precision.
        next = model.peek();
        long eventNanos = model.nextEventNanos();
        alarm.set(next == null ? eventNanos : Math.min(eventNanos, next.timing().endNanos() - preciseNanos), now());
    }

    private void answer(Completion<Answer> ended, DriveReport report, long lateNanos) {
        ended.tag().complete(report, lateNanos);
        state = ended.timing().state();
        busyPoll.noteAccess(ended.timing().serviceNanos());
    }

    /** For a call that takes none of the drive's time. */
    DriveReport reportNow() {
        return report(Timing.instant(state, now()), model.levels());
    }

    void stop() {
        alarm.cancel();
    }

    private DriveReport report(Timing timing, DriveLevels levels) {
        return new DriveReport(
                timing.startNanos(),
                timing.endNanos(),
                timing.seekTracks(),
                timing.seekNanos(),
                timing.rotationNanos(),
                timing.transferNanos(),
                timing.readAheadHit(),
                levels.commands(),
                levels.cachedBytes(),
                levels.writeOutNanos(),
                mechanics.encode(timing.state()));
    }

    private long now() {
        return clock.now() - linkClock.originNanos();
    }
}
