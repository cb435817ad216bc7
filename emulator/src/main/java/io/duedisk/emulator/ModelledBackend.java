package io.duedisk.emulator;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.emulator.StorageOperations.Outcome;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.Message;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** An emulated drive. Bytes move as a call arrives, and it is answered once the drive's model has finished it too. */
final class ModelledBackend implements Backend {
    private final Storage storage;
    private final Executor syncThread;
    private final Mechanics mechanics;
    private final BusyPoll busyPoll;
    private final Clock clock;
    private IntSupplier headTrack = () -> 0;

    /** The storage is synced and checked on {@code syncThread}, which may block, and which keeps its tasks in order. */
    ModelledBackend(Storage storage, Executor syncThread, Mechanics mechanics, BusyPoll busyPoll, Clock clock) {
        this.storage = storage;
        this.syncThread = syncThread;
        this.mechanics = mechanics;
        this.busyPoll = busyPoll;
        this.clock = clock;
    }

    @Override
    public Storage storage() {
        return storage;
    }

    @Override
    public Message.Welcome welcome(int version, int mostCalls) {
        return new Message.Welcome(version, storage.disk(), headTrack(), mostCalls)
                .describing(Profiles.forPeer(mechanics, version));
    }

    @Override
    public int headTrack() {
        return headTrack.getAsInt();
    }

    @Override
    public boolean isQuiet() {
        return true;
    }

    @Override
    public Session open(StorageOperations operations, LinkClock linkClock, EventLoop loop) {
        TimedDrive drive = new TimedDrive(mechanics, headTrack(), linkClock, busyPoll, clock, loop);
        headTrack = drive::headTrack;
        return new Session() {
            @Override
            public void submit(Message.Call call, Answer answer) {
                Pending pending = new Pending(answer);
                if (call instanceof Message.DiskCommand command && operations.isInRange(call)) {
                    drive.submit(command, pending);
                } else {
                    pending.complete(drive.reportNow(), 0);
                }
                // A sync must delay no other call. A ping waits behind it, which is how a daemon notices that it hangs.
                if (call instanceof Message.Ping || StorageOperations.isFlush(call)) {
                    CompletableFuture.supplyAsync(() -> operations.perform(call), syncThread)
                            .thenAcceptAsync(pending::performed, loop);
                } else {
                    pending.performed(operations.perform(call));
                }
            }

            @Override
            public void run() {
                drive.run();
            }

            @Override
            public void stop() {
                drive.stop();
            }
        };
    }

    @Override
    public void close() throws IOException {
        storage.close();
    }

    /** A call that the storage or the model has yet to finish. */
    private static final class Pending implements TimedDrive.Answer {
        private final Answer answer;
        private @Nullable Outcome outcome;
        private @Nullable DriveReport report;
        private long lateNanos;

        Pending(Answer answer) {
            this.answer = answer;
        }

        void performed(Outcome result) {
            outcome = result;
            answerIfFinished();
        }

        @Override
        public void sendData() {
            if (outcome != null) {
                answer.sendData(outcome.data());
            }
        }

        @Override
        public void complete(DriveReport ended, long late) {
            report = ended;
            lateNanos = late;
            answerIfFinished();
        }

        private void answerIfFinished() {
            if (outcome != null && report != null) {
                answer.complete(outcome, report, lateNanos);
            }
        }
    }
}
