package io.duedisk.daemon.link;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.core.Access;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.Command;
import io.duedisk.platform.text.Durations;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.Message;
import io.duedisk.wire.Message.DiskCommand.Kind;
import io.netty.handler.codec.CorruptedFrameException;

/** From version 3: many calls are in flight, and each completion reports its timing. */
record QueuedCalls(Mechanics mechanics) implements LinkCalls {
    @Override
    public Message.Call callFor(long id, Access access) {
        return switch (access.kind()) {
            case READ -> command(id, Kind.READ, access);
            case WRITE -> command(id, Kind.WRITE, access);
            case SYNC -> command(id, Kind.FLUSH, access);
            case PUNCH, ZERO ->
                new Message.DiskZero(id, access.offset(), access.length(), access.kind() == Access.Kind.ZERO);
            case MAP -> new Message.DiskMap(id, access.offset(), access.length());
        };
    }

    private static Message.Call command(long id, Kind kind, Access access) {
        Command command = requireNonNull(access.command());
        return new Message.DiskCommand(
                id,
                kind,
                command.offset(),
                command.length(),
                access.startNanos(),
                command.highPriority(),
                command.limitNanos() == Durations.NEVER ? Message.NO_DEADLINE : Math.max(0, command.limitNanos()),
                command.mode().queueDepth(),
                command.mode().writeCache(),
                access.data());
    }

    @Override
    public long blockingNanos() {
        return 0;
    }

    @Override
    public Timing timingOf(Access access, Message.Completion completion) {
        DriveReport report = completion.report();
        if (report == null) {
            throw new CorruptedFrameException("got a completion without its timing");
        }
        try {
            return new Timing(
                    report.startNanos(),
                    report.endNanos(),
                    report.seekTracks(),
                    report.seekNanos(),
                    report.rotationNanos(),
                    report.transferNanos(),
                    report.readAheadHit(),
                    mechanics.decode(report.state()));
        } catch (IllegalArgumentException e) {
            throw new CorruptedFrameException("got an impossible state of the drive", e);
        }
    }
}
