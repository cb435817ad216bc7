package io.duedisk.daemon.warmup;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.ServerHandshake;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.util.UUID;

/** Stands in for an emulator: it answers at once, reads as zeroes, and forgets every write. */
final class BlankDisk implements ServerHandshake.Host {
    private final Disk disk;
    private final long[] state;

    BlankDisk(DiskModel model) {
        disk = new Disk(UUID.randomUUID(), model, false);
        Mechanics mechanics = new PaperMechanics(model);
        state = mechanics.encode(mechanics.restingAt(0));
    }

    @Override
    public void greet(Channel link, MessageDecoder decoder, Message.Role role, int version) {
        decoder.expect(FrameType.CLAIM, FrameType.COMMAND, FrameType.PING);
        ServerHandshake.welcome(
                link,
                new Message.Welcome(version, disk, 0, 1),
                new SimpleChannelInboundHandler<Message>(Message.class) {
                    @Override
                    protected void channelRead0(ChannelHandlerContext ctx, Message message) {
                        if (message instanceof Message.Call call) {
                            answer(ctx, call);
                        } else {
                            ctx.writeAndFlush(new Message.Grant(1, 0, true));
                        }
                    }
                });
    }

    private void answer(ChannelHandlerContext link, Message.Call call) {
        long nanos = 0;
        int length = 0;
        if (call instanceof Message.DiskCommand command) {
            nanos = command.startNanos();
            length = command.kind() == Message.DiskCommand.Kind.READ ? command.length() : 0;
        }
        DriveReport report = new DriveReport(nanos, nanos, 0, 0, 0, 0, false, 0, 0, 0, state);
        link.write(new Message.Transfer(call.id(), new byte[length]));
        link.writeAndFlush(new Message.Completion(call.id(), Status.OK, 0, "", report));
    }
}
