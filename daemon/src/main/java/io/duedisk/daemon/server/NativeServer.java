package io.duedisk.daemon.server;

import io.duedisk.daemon.engine.Engine;
import io.duedisk.daemon.intake.Connection;
import io.duedisk.daemon.intake.Intake;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.disk.Status;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.Channel;

/** Decides who gets past the handshake of the duedisk protocol. */
public final class NativeServer implements ServerHandshake.Host {
    private final Engine engine;
    private final Intake intake;
    private final AdminCommands commands;

    public NativeServer(Engine engine, Intake intake, Metrics metrics) {
        this.engine = engine;
        this.intake = intake;
        commands = new AdminCommands(engine, metrics);
    }

    @Override
    public void greet(Channel connection, MessageDecoder decoder, Message.Role role, int version) {
        Snapshot now = engine.snapshot();
        AttachedDisk disk = now.attached();
        boolean admin = role == Message.Role.ADMIN;
        if (role == Message.Role.DEVICE) {
            ServerHandshake.goodbye(
                    connection, Status.PROTOCOL_ERROR, "this is a daemon; --emulator needs an emulator's port");
        } else if (!intake.hasRoom(admin)) {
            ServerHandshake.goodbye(connection, Status.BUSY, "there are too many connections; close some");
        } else if (!admin && disk == null) {
            ServerHandshake.goodbye(connection, Status.UNAVAILABLE, now.link().detail());
        } else {
            decoder.expect(FrameType.ADMIN, FrameType.FLUSH, FrameType.PING);
            decoder.expectAlso(version, FrameType.TIMED_FLUSH);
            if (!admin) {
                decoder.expectAlso(version, FrameType.READ, FrameType.WRITE, FrameType.CLASS, FrameType.PRIORITY);
            }
            int maxInFlight = intake.limits().requestsPerConnection();
            ServerHandshake.welcome(
                    connection,
                    disk == null
                            ? new Message.Welcome(version, null, 0, maxInFlight)
                            : disk.welcome(version, now.levels().head(), maxInFlight),
                    new Connection(
                            connection, decoder, new NativeCalls(engine, commands, version), engine, intake, admin));
        }
    }
}
