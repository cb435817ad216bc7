package io.duedisk.daemon.nbd;

import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.MapQuery;
import io.duedisk.daemon.core.Origin;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.core.Zeroing;
import io.duedisk.daemon.engine.RequestClass;
import io.duedisk.daemon.intake.Protocol;
import io.duedisk.disk.Status;
import java.util.function.Function;

/** The transmission phase of one connection. Its requests have the class and the deadlines of its export. */
record NbdCommands(
        NbdReplies replies,
        RequestClass requestClass,
        long readBudgetNanos,
        long writeBudgetNanos,
        boolean servesBlockStatus,
        Origin origin)
        implements Protocol {
    private static final int FLAG_FUA = 1;
    private static final int FLAG_NO_HOLE = 2;
    private static final int FLAG_REQ_ONE = 8;

    @Override
    public void handle(Object message, Call call) {
        NbdDecoder.NbdCommand command = (NbdDecoder.NbdCommand) message;
        long cookie = command.cookie();
        long offset = command.offset();
        long length = command.length();
        int type = command.type();
        boolean durable = command.has(FLAG_FUA);
        int knownFlags = FLAG_FUA
                | (type == NbdDecoder.CMD_WRITE_ZEROES ? FLAG_NO_HOLE : 0)
                | (type == NbdDecoder.CMD_BLOCK_STATUS ? FLAG_REQ_ONE : 0);
        Function<Request, Object> toReply = finished -> replies.to(cookie, finished);
        if (command.has(~knownFlags)) {
            call.reply(replies.error(cookie, NbdReplies.EINVAL, "the command has a flag that it cannot have"));
        } else if (type == NbdDecoder.CMD_READ) {
            call.schedule(done -> new Read(offset, length, readBudgetNanos, false, done), toReply);
        } else if (type == NbdDecoder.CMD_WRITE && length <= Read.MAX_BYTES) {
            call.schedule(
                    done -> new Write(offset, length, Write.Source.of(command.data()), writeBudgetNanos, durable, done)
                            .sentBy(origin),
                    toReply);
        } else if (type == NbdDecoder.CMD_WRITE_ZEROES) {
            call.schedule(
                    done -> new Zeroing(offset, length, command.has(FLAG_NO_HOLE), durable, done).sentBy(origin),
                    toReply);
        } else if (type == NbdDecoder.CMD_TRIM) {
            call.schedule(
                    done -> new Zeroing(offset, length, false, durable, done).sentBy(origin),
                    trim -> trim.status() == Status.OUT_OF_RANGE
                            ? replies.error(cookie, NbdReplies.EINVAL, trim.reason())
                            : replies.to(cookie, trim));
        } else if (type == NbdDecoder.CMD_FLUSH) {
            call.schedule(done -> new Flush(writeBudgetNanos > 0 ? writeBudgetNanos : Request.NEVER, done), toReply);
        } else if (type == NbdDecoder.CMD_BLOCK_STATUS && servesBlockStatus) {
            boolean onlyOne = command.has(FLAG_REQ_ONE);
            call.schedule(
                    done -> new MapQuery(offset, length, done), query -> replies.blockStatus(cookie, query, onlyOne));
        } else {
            call.reply(
                    replies.error(cookie, NbdReplies.EINVAL, "the command is unknown, not agreed on, or over 32 MiB"));
        }
    }
}
