package io.duedisk.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Timing;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.Secret;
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

    private final Storage storage = new MemoryStorage(DiskModel.PAPER, 1 << 20);
    private final Drive drive = new Drive(storage, PaperMechanics.DEFAULT, new Fence(storage, 0));

    @Test
    void eachAccessCostsItsSeekFromTheLast() {
        assertThat(perform(read(100 * TRACK, 1)).timing().serviceNanos()).isEqualTo(21_000_000);
        assertThat(perform(new Message.DiskWrite(0, 125 * TRACK, 0, new byte[1]))
                        .timing()
                        .serviceNanos())
                .isEqualTo(18_000_000);
        assertThat(perform(new Message.Flush(0)).timing().serviceNanos()).isZero();
        assertThat(perform(read(125 * TRACK, TRACK)).timing().serviceNanos()).isEqualTo(15_000_000);
    }

    @Test
    void refusesAnAccessThatLeavesItsTrack() {
        for (Message.DiskRead read : List.of(read(5 * TRACK - 1, 2), read(1000 * TRACK, 1), read(0, 0), read(-1, 1))) {
            assertThat(perform(read).status()).isEqualTo(Status.OUT_OF_RANGE);
        }
        assertThat(drive.headTrack()).isZero();
    }

    /** The call was noticed at 100 ms. */
    @ParameterizedTest
    @CsvSource({"97, 50, 97", "97, 98, 98", "70, 50, 100", "101, 50, 100"})
    void inVersionOneAnAccessStartsWhenTheDaemonSaysIfThatIsPlausibleAndTheLastHasEnded(
            long sentMs, long lastEndMs, long startMs) {
        Message.DiskRead read = new Message.DiskRead(0, 0, 1, sentMs * 1_000_000);
        assertThat(new LinkClock.Guessed(lastEndMs * 1_000_000).startOf(read, 100_000_000))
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

    /** An access of 20 ms, from 90 ms on a clock whose origin is at 5 ms on ours. */
    @ParameterizedTest
    @CsvSource({"96, 115, 116", "300, 115, 320", "50, 70, 70"})
    void onASharedClockALateWakeUpDoesNotLengthenAnAccess(long noticedMs, long sharedDueMs, long separateDueMs) {
        Timing timing = new Timing(90_000_000, 110_000_000, 0, 0, 0, 0, false, PaperMechanics.DEFAULT.restingAt(0));
        assertThat(new LinkClock.Shared(5_000_000).dueOf(timing, noticedMs * 1_000_000))
                .isEqualTo(sharedDueMs * 1_000_000);
        assertThat(new LinkClock.Separate().dueOf(timing, noticedMs * 1_000_000))
                .isEqualTo(separateDueMs * 1_000_000);
    }

    @Test
    void aSecondLinkIsRefusedWhileTheFirstLives() throws IOException {
        try (Emulator emulator = start();
                Link first = new Link(emulator, Message.Role.DEVICE)) {
            assertThat(((Message.Welcome) first.receive()).version()).isEqualTo(1);
            try (Link second = new Link(emulator, Message.Role.DEVICE)) {
                assertThat(((Message.Goodbye) second.receive()).status()).isEqualTo(Status.BUSY);
            }
            first.send(read(7 * TRACK, 1));
            assertThat(((Message.Transfer) first.receive()).data()).hasSize(1);
        }
    }

    @Test
    void tellsAClientThatItHasTheWrongPort() throws IOException {
        try (Emulator emulator = start();
                Link link = new Link(emulator, Message.Role.CLIENT)) {
            assertThat(((Message.Goodbye) link.receive()).reason()).contains("this is an emulator");
        }
    }

    private Drive.Outcome perform(Message.Call call) {
        return drive.perform(call, 0);
    }

    private static Emulator start() throws IOException {
        return Emulator.start(PaperMechanics.DEFAULT, null, new Endpoint(Endpoint.LOOPBACK, 0), Secret.NONE);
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
            send(new Message.Hello(1, role, new byte[0]));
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
