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

/** The emulator's end of a device link. It passes calls to the backend, and answers them in the link's version. */
final class LinkHandler extends SimpleChannelInboundHandler<Message.Call> {
    /** Beside a full queue, a daemon may have a sync, zeroing or map, a ping, and a release. */
    private static final int MOST_CALLS = Message.MAX_QUEUE_DEPTH + 3;

    private final Channel link;
    private final Flusher flusher;
    private final int version;
    private final Backend.Session session;
    private int unanswered;

    LinkHandler(Channel link, int version, Backend.Session session) {
        super(Message.Call.class);
        this.link = link;
        this.version = version;
        this.session = session;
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
        session.submit(inLatestForm(sent), new Reply(sent.id()));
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
            session.run();
        }
    }

    private final class Reply implements Backend.Answer {
        private final long id;
        private boolean dataSent;

        Reply(long id) {
            this.id = id;
        }

        @Override
        public void sendData(byte[] data) {
            link.writeAndFlush(new Message.Transfer(id, data), link.voidPromise());
            dataSent = true;
        }

        @Override
        public void complete(Outcome outcome, DriveReport report, long lateNanos) {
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
