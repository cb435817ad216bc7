package io.duedisk.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.wire.DriveReport;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.Message.DiskCommand;
import io.duedisk.wire.Message.DiskCommand.Kind;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.Secret;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmulatorTest {
    private static final long TRACK = DiskModel.PAPER.trackBytes();

    @Test
    void eachAccessCostsItsSeekFromTheLast() throws IOException {
        try (Emulator emulator = start();
                Link link = Link.granted(emulator, 3)) {
            assertThat(link.serviceNanos(DiskCommand.plain(0, Kind.READ, 100 * TRACK, 1, 0)))
                    .isEqualTo(21_000_000);
            assertThat(link.serviceNanos(DiskCommand.plain(1, Kind.WRITE, 125 * TRACK, 1, 0, new byte[1])))
                    .isEqualTo(18_000_000);
            assertThat(link.serviceNanos(DiskCommand.plain(2, Kind.FLUSH, 0, 0, 0)))
                    .isZero();
            assertThat(link.serviceNanos(DiskCommand.plain(3, Kind.READ, 125 * TRACK, (int) TRACK, 0)))
                    .isEqualTo(15_000_000);
        }
    }

    @Test
    void refusesAnAccessThatLeavesItsTrack() throws IOException {
        try (Emulator emulator = start();
                Link link = Link.granted(emulator, 3)) {
            for (Message.DiskRead read :
                    List.of(read(5 * TRACK - 1, 2), read(1000 * TRACK, 1), read(0, 0), read(-1, 1))) {
                link.send(read);
                assertThat(link.completion().status()).isEqualTo(Status.OUT_OF_RANGE);
            }
            assertThat(link.serviceNanos(DiskCommand.plain(0, Kind.READ, 0, 1, 0)))
                    .as("the head has not moved")
                    .isEqualTo(15_000_000);
        }
    }

    @Test
    void aQueueIsServedInTheFirmwaresOrder() throws IOException {
        try (Emulator emulator = start();
                Link link = Link.granted(emulator, 3)) {
            link.send(IntStream.of(10, 900, 20, 500)
                    .mapToObj(track ->
                            new DiskCommand(track, Kind.READ, track * TRACK, 1, 0, false, -1, 4, false, new byte[0]))
                    .toArray(Message[]::new));

            for (long id : List.of(10, 20, 500, 900)) {
                assertThat(link.completion().id()).isEqualTo(id);
            }
        }
    }

    @Test
    void aDaemonOfVersionTwoGetsNoReportAndNoQueue() throws IOException {
        try (Emulator emulator = start();
                Link link = Link.granted(emulator, 2)) {
            link.send(read(0, 1));
            assertThat(link.completion().report()).isNull();

            link.send(read(0, 1), read(0, 1));
            assertThat(((Message.Goodbye) link.receive()).reason()).contains("2 calls at once");
        }
    }

    /** The call was noticed at 100 ms. */
    @ParameterizedTest
    @CsvSource({"97, 97", "70, 100", "101, 100"})
    void inVersionOneAnAccessStartsWhenTheDaemonSaysIfThatIsPlausible(long sentMs, long startMs) {
        assertThat(new LinkClock.Guessed().arrivalOf(sentMs * 1_000_000, 100_000_000))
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
        assertThat(dueNanos(new LinkClock.Shared(5_000_000), noticedMs)).isEqualTo(sharedDueMs * 1_000_000);
        assertThat(dueNanos(new LinkClock.Separate(), noticedMs)).isEqualTo(separateDueMs * 1_000_000);
    }

    private static long dueNanos(LinkClock clock, long noticedMs) {
        return clock.arrivalOf(90_000_000, noticedMs * 1_000_000) + 20_000_000 + clock.originNanos();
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
            this(emulator, role, 1);
        }

        private Link(Emulator emulator, Message.Role role, int version) throws IOException {
            socket = new Socket(Endpoint.LOOPBACK, emulator.endpoint().port());
            send(new Message.Hello(version, role, new byte[0]));
        }

        static Link granted(Emulator emulator, int version) throws IOException {
            Link link = new Link(emulator, Message.Role.DEVICE, version);
            link.send(new Message.Claim(1, 0, false, false, false, 0, 0));
            link.receive();
            link.receive();
            // As a daemon does. The claim's time is not ours, so no command has set the link's clock yet.
            link.send(new Message.Ping(0));
            link.completion();
            return link;
        }

        /** In one write, so that they arrive together. */
        void send(Message... messages) throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            for (Message message : messages) {
                ByteBuf frame = MessageEncoder.encode(ByteBufAllocator.DEFAULT, message);
                bytes.writeBytes(ByteBufUtil.getBytes(frame));
                frame.release();
            }
            bytes.writeTo(socket.getOutputStream());
        }

        Message.Completion completion() throws IOException {
            assertThat(receive()).isInstanceOf(Message.Transfer.class);
            return (Message.Completion) receive();
        }

        long serviceNanos(DiskCommand command) throws IOException {
            send(command);
            DriveReport report = completion().report();
            return report.endNanos() - report.startNanos();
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
