package io.duedisk.daemon.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Origin;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.engine.RequestClass;
import io.duedisk.daemon.intake.Protocol;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.ClassNames;
import io.duedisk.platform.text.Printable;
import io.duedisk.wire.Message;
import java.util.function.Function;

/** Turns one connection's calls into requests, and finished requests into answers. */
final class NativeCalls implements Protocol {
    private final Engine engine;
    private final AdminCommands commands;
    private final int version;
    private final Origin origin = new Origin();
    private RequestClass requestClass = RequestClass.DEFAULT;

    NativeCalls(Engine engine, AdminCommands commands, int version) {
        this.engine = engine;
        this.commands = commands;
        this.version = version;
    }

    @Override
    public RequestClass requestClass() {
        return requestClass;
    }

    @Override
    public void handle(Object message, Call call) {
        long id = ((Message.Call) message).id();
        Function<Request, Object> toReply = finished -> answer(id, finished);
        if (message instanceof Message.Read read) {
            call.schedule(
                    done -> new Read(read.offset(), read.length(), budget(read.budgetNanos()), read.dropIfLate(), done),
                    toReply);
        } else if (message instanceof Message.Write write) {
            Write.Source source = Write.Source.of(write.data());
            call.schedule(
                    done -> new Write(
                                    write.offset(),
                                    write.data().length,
                                    source,
                                    budget(write.budgetNanos()),
                                    write.durable(),
                                    done)
                            .sentBy(origin),
                    toReply);
        } else if (message instanceof Message.Admin admin) {
            call.reply(commands.run(id, admin.command()));
        } else if (message instanceof Message.SetClass named) {
            call.reply(setClass(named));
        } else if (message instanceof Message.SetPriority set) {
            requestClass = requestClass.with(set.priority());
            call.reply(Message.Answer.immediate(id, Status.OK, ""));
        } else if (message instanceof Message.Ping) {
            call.reply(Message.Answer.immediate(id, Status.OK, ""));
        } else if (engine.attached().isDone()) {
            long budgetNanos = message instanceof Message.TimedFlush flush && flush.budgetNanos() > 0
                    ? flush.budgetNanos()
                    : Request.NEVER;
            call.schedule(done -> new Flush(budgetNanos, done), toReply);
        } else {
            call.reply(Message.Answer.immediate(
                    id, Status.UNAVAILABLE, engine.snapshot().link().detail()));
        }
    }

    private Message.Answer setClass(Message.SetClass call) {
        try {
            requestClass = engine.admitClass(ClassNames.check(call.name())).with(requestClass.priority());
            return Message.Answer.immediate(call.id(), Status.OK, "");
        } catch (BadInputException e) {
            return Message.Answer.immediate(call.id(), Status.INVALID, Printable.cause(e));
        }
    }

    private static long budget(long wireNanos) {
        return wireNanos == Message.NO_DEADLINE ? Request.NEVER : wireNanos;
    }

    private Message.Answer answer(long id, Request request) {
        byte[] body = request.status() == Status.OK
                ? request.data()
                : request.reason().getBytes(UTF_8);
        return new Message.Answer(
                id,
                request.status().inVersion(version),
                request.missed(),
                request.queuedNanos(),
                request.serviceNanos(),
                body);
    }
}
