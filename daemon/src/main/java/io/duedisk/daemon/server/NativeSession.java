package io.duedisk.daemon.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.daemon.core.Flush;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Write;
import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.intake.Session;
import io.duedisk.disk.Status;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.netty.channel.Channel;
import java.util.function.Consumer;

/** Turns one connection's calls into requests, and finished requests into answers. */
final class NativeSession extends Session {
    private final AdminCommands commands;

    NativeSession(
            Channel channel,
            MessageDecoder decoder,
            Engine engine,
            Intake intake,
            boolean admin,
            AdminCommands commands) {
        super(channel, decoder, engine, intake, admin);
        this.commands = commands;
    }

    @Override
    protected void handle(Object message, Consumer<Object> reply) {
        long id = ((Message.Call) message).id();
        Consumer<Request> answer = finished -> reply.accept(answer(id, finished));
        if (message instanceof Message.Read read) {
            schedule(
                    done -> new Read(read.offset(), read.length(), budget(read.budgetNanos()), read.dropIfLate(), done),
                    answer);
        } else if (message instanceof Message.Write write) {
            Write.Source source = Write.Source.of(write.data());
            schedule(
                    done -> new Write(
                            write.offset(),
                            write.data().length,
                            source,
                            budget(write.budgetNanos()),
                            write.durable(),
                            done),
                    answer);
        } else if (message instanceof Message.Admin admin) {
            reply.accept(commands.run(id, admin.command()));
        } else if (message instanceof Message.Ping) {
            reply.accept(Message.Answer.immediate(id, Status.OK, ""));
        } else if (engine.attached().isDone()) {
            schedule(Flush::new, answer);
        } else {
            reply.accept(Message.Answer.immediate(
                    id, Status.UNAVAILABLE, engine.snapshot().link().detail()));
        }
    }

    private static long budget(long wireNanos) {
        return wireNanos == Message.NO_DEADLINE ? Request.NEVER : wireNanos;
    }

    private static Message.Answer answer(long id, Request request) {
        byte[] body = request.status() == Status.OK
                ? request.data()
                : request.reason().getBytes(UTF_8);
        return new Message.Answer(
                id, request.status(), request.missed(), request.queuedNanos(), request.serviceNanos(), body);
    }
}
