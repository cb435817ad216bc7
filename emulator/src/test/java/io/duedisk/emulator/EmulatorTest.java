package io.duedisk.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.net.Endpoint;
import io.duedisk.net.Secret;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmulatorTest {
    private static final long TRACK = DiskModel.PAPER.trackBytes();

    private final Drive drive = new Drive(new MemoryStorage(DiskModel.PAPER, 1 << 20));

    @Test
    void eachAccessCostsItsSeekFromTheLast() {
        assertThat(drive.perform(read(100 * TRACK, 1)).nanos()).isEqualTo(21_000_000);
        assertThat(drive.perform(new Message.DiskWrite(0, 125 * TRACK, 0, new byte[1]))
                        .nanos())
                .isEqualTo(18_000_000);
        assertThat(drive.perform(new Message.Flush(0)).nanos()).isZero();
        assertThat(drive.perform(read(125 * TRACK, TRACK)).nanos()).isEqualTo(15_000_000);
    }

    @Test
    void refusesAnAccessThatLeavesItsTrack() {
        for (Message.DiskRead read : List.of(read(5 * TRACK - 1, 2), read(1000 * TRACK, 1), read(0, 0), read(-1, 1))) {
            assertThat(drive.perform(read).status()).isEqualTo(Status.OUT_OF_RANGE);
        }
        assertThat(drive.headTrack()).isZero();
    }

    /** The call was noticed at 100 ms. */
    @ParameterizedTest
    @CsvSource({"97, 50, 97", "97, 98, 98", "70, 50, 100", "101, 50, 100"})
    void anAccessStartsWhenTheDaemonSaysIfThatIsPlausibleAndTheLastHasEnded(long sentMs, long lastEndMs, long startMs) {
        Message.DiskRead read = new Message.DiskRead(0, 0, 1, sentMs * 1_000_000);
        assertThat(LinkHandler.startOf(read, 100_000_000, lastEndMs * 1_000_000))
                .isEqualTo(startMs * 1_000_000);
    }

    @Test
    void anAccessNeverEndsEarly() throws IOException {
        try (Emulator emulator = start();
                Link link = new Link(emulator, Message.Role.DEVICE)) {
            link.receive();
            long start = System.nanoTime();
            link.send(read(100 * TRACK, 4));
            assertThat(((Message.Transfer) link.receive()).data()).containsExactly(0, 0, 0, 0);
            Message.Completion completion = (Message.Completion) link.receive();
            assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(21_000_000 + completion.timerLateNanos());
        }
    }

    @Test
    void aNewLinkReplacesTheOld() throws IOException {
        try (Emulator emulator = start();
                Link old = new Link(emulator, Message.Role.DEVICE)) {
            old.receive();
            old.send(read(7 * TRACK, 1));
            old.receive();
            old.receive();
            try (Link next = new Link(emulator, Message.Role.DEVICE)) {
                assertThat(((Message.Welcome) next.receive()).headTrack()).isEqualTo(7);
                assertThat(((Message.Goodbye) old.receive()).status()).isEqualTo(Status.REPLACED);
            }
        }
    }

    @Test
    void tellsAClientThatItHasTheWrongPort() throws IOException {
        try (Emulator emulator = start();
                Link link = new Link(emulator, Message.Role.CLIENT)) {
            assertThat(((Message.Goodbye) link.receive()).reason()).contains("this is an emulator");
        }
    }

    private static Emulator start() throws IOException {
        return Emulator.start(DiskModel.PAPER, null, new Endpoint(Endpoint.LOOPBACK, 0), Secret.NONE);
    }

    private static Message.DiskRead read(long offset, long length) {
        return new Message.DiskRead(0, offset, length, System.nanoTime());
    }

    private static final class Link implements Closeable {
        private final EmbeddedChannel decoder =
                new EmbeddedChannel(new MessageDecoder(FrameType.WELCOME, FrameType.values()));
        private final Socket socket;

        Link(Emulator emulator, Message.Role role) throws IOException {
            socket = new Socket(Endpoint.LOOPBACK, emulator.endpoint().port());
            send(Secret.NONE.hello(role));
        }

        void send(Message message) throws IOException {
            ByteBuf frame = MessageEncoder.encode(ByteBufAllocator.DEFAULT, message);
            socket.getOutputStream().write(ByteBufUtil.getBytes(frame));
            frame.release();
        }

        Message receive() throws IOException {
            while (decoder.inboundMessages().isEmpty()) {
                decoder.writeInbound(
                        Unpooled.buffer().writeByte(new DataInputStream(socket.getInputStream()).readByte()));
            }
            return decoder.readInbound();
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
