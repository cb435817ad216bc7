package io.duedisk.emulator;

import io.duedisk.emulator.StorageOperations.Outcome;
import io.duedisk.platform.net.Flusher;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.Message.DiskCommand;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import org.jspecify.annotations.Nullable;

/** The emulator's end of a device link. A call is answered when both the storage and the drive's model have finished it. */
final class LinkHandler extends SimpleChannelInboundHandler<Message.Call> {
    /** Beside a full queue, a daemon may have a sync, zeroing or map, a ping, and a release. */
    private static final int MOST_CALLS = Message.MAX_QUEUE_DEPTH + 3;

    private final Channel link;
    private final Flusher flusher;
    private final int version;
    private final StorageOperations storage;
    private final TimedDrive drive;
    private int unanswered;

    LinkHandler(Channel link, int version, StorageOperations storage, TimedDrive drive) {
        super(Message.Call.class);
        this.link = link;
        this.version = version;
        this.storage = storage;
        this.drive = drive;
        flusher = new Flusher(link);
    }

    static int mostCalls(int version) {
        return version < FrameType.COMMAND.firstVersion() ? 1 : MOST_CALLS;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, Message.Call sent) {
        if (++unanswered > mostCalls(version)) {
            throw new CorruptedFrameException(
                    "got " + unanswered + " calls at once, expected at most " + mostCalls(version));
        }
        Message.Call call = inLatestForm(sent);
        Pending pending = new Pending(call.id());
        if (call instanceof DiskCommand command && storage.isInRange(call)) {
            drive.submit(command, pending);
        } else {
            pending.complete(drive.reportNow(), 0);
        }
        storage.perform(call, link.eventLoop(), pending::performed);
    }

    private static Message.Call inLatestForm(Message.Call call) {
        if (call instanceof Message.DiskRead read) {
            return DiskCommand.plain(
                    read.id(), DiskCommand.Kind.READ, read.offset(), (int) read.length(), read.startNanos());
        } else if (call instanceof Message.DiskWrite write) {
            return DiskCommand.plain(
                    write.id(),
                    DiskCommand.Kind.WRITE,
                    write.offset(),
                    write.data().length,
                    write.startNanos(),
                    write.data());
        }
        return call;
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        if (link.isActive()) {
            drive.run();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        drive.stop();
    }

    private final class Pending implements TimedDrive.Answer {
        private final long id;
        private @Nullable Outcome outcome;
        private @Nullable DriveReport report;
        private long lateNanos;
        private boolean dataSent;

        Pending(long id) {
            this.id = id;
        }

        void performed(Outcome result) {
            outcome = result;
            answerIfFinished();
        }

        @Override
        public void sendData() {
            if (outcome != null) {
                link.writeAndFlush(new Message.Transfer(id, outcome.data()), link.voidPromise());
                dataSent = true;
            }
        }

        @Override
        public void complete(DriveReport ended, long late) {
            report = ended;
            lateNanos = late;
            answerIfFinished();
        }

        private void answerIfFinished() {
            if (outcome == null || report == null) {
                return;
            }
            if (!dataSent) {
                link.write(new Message.Transfer(id, outcome.data()), link.voidPromise());
            }
            DriveReport told = version < FrameType.REPORT.firstVersion() ? null : report;
            boolean alone = unanswered == 1;
            link.write(new Message.Completion(
                            id, outcome.status().inVersion(version), lateNanos, outcome.reason(), told))
                    .addListener(sent -> unanswered--);
            flusher.flush(alone);
        }
    }
}
