package io.duedisk.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.wire.Message.DiskCommand.Kind;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The literal frames here are the released protocol: they may gain company, but never change. */
class CodecTest {
    private static final String READ = "0000001e 04 0000000000000007 0000000000100000 00001000 0000000004c4b400 01";
    private static final String WRITE = "0000001c 05 0000000000000008 0000000000000200 ffffffffffffffff 01 6869";

    private final MessageDecoder decoder = new MessageDecoder(FrameType.HELLO, FrameType.values());
    private final EmbeddedChannel channel = new EmbeddedChannel(decoder);

    static Stream<Arguments> frames() {
        Disk disk = new Disk(new UUID(1, 2), DiskModel.PAPER, true);
        Disk real = new Disk(disk.id(), new DiskModel(2, 1 << 20, 5, 6, (1 << 20) + 1), true);
        byte[] hi = "hi".getBytes(UTF_8);
        return Stream.of(
                Arguments.of(new Message.Hello(1, Message.Role.ADMIN, hi), "0000000a 01 44554544 0001 01 6869"),
                Arguments.of(
                        new Message.Welcome(1, disk, 5, 256),
                        "00000034 02 0001 03 0000000000000001 0000000000000002 000003e8 00040000"
                                + " 00000000000927c0 0000000000e4e1c0 00000005 00000100"),
                Arguments.of(
                        new Message.Welcome(2, disk, 5, 256).describing("\u00b5s"),
                        "00000037 02 0002 03 0000000000000001 0000000000000002 000003e8 00040000"
                                + " 00000000000927c0 0000000000e4e1c0 00000005 00000100 c2b573"),
                Arguments.of(new Message.Welcome(1, null, 0, 256), "00000034 02 0001" + "00".repeat(45) + "00000100"),
                Arguments.of(
                        new Message.Welcome(4, real, 0, 256).ofRealDisk(new RealDisk("/x", true, false, true), "hi"),
                        "00000041 18 0004 17 0000000000000001 0000000000000002 00000002 00100000"
                                + " 0000000000000005 0000000000000006 00000000 00000100 0000000000100001 2f780a6869"),
                Arguments.of(
                        new Message.Welcome(3, real, 1, 256).ofRealDisk(new RealDisk("/x", true, false, true), "hi"),
                        "00000034 02 0003 03 0000000000000001 0000000000000002 00000001 00100000"
                                + " 0000000000000005 0000000000000006 00000000 00000100"),
                Arguments.of(new Message.Goodbye(Status.UNAUTHORIZED, "hi"), "00000004 03 08 6869"),
                Arguments.of(new Message.Read(7, 1 << 20, 4096, 80_000_000, true), READ),
                Arguments.of(new Message.Write(8, 512, -1, true, hi), WRITE),
                Arguments.of(new Message.Flush(9), "00000009 06 0000000000000009"),
                Arguments.of(new Message.Ping(10), "00000009 07 000000000000000a"),
                Arguments.of(new Message.Admin(11, "hi"), "0000000b 08 000000000000000b 6869"),
                Arguments.of(
                        new Message.Answer(7, Status.DROPPED, true, 3, 4, hi),
                        "0000001d 09 0000000000000007 01 01 0000000000000003 0000000000000004 6869"),
                Arguments.of(
                        new Message.DiskRead(7, 512, 4096, -2),
                        "0000001d 0a 0000000000000007 0000000000000200 00001000 fffffffffffffffe"),
                Arguments.of(
                        new Message.DiskWrite(7, 512, 3, hi),
                        "0000001b 0b 0000000000000007 0000000000000200 0000000000000003 6869"),
                Arguments.of(new Message.Transfer(7, hi), "0000000b 0c 0000000000000007 6869"),
                Arguments.of(
                        new Message.Completion(7, Status.IO_ERROR, 3, "hi"),
                        "00000014 0d 0000000000000007 06 0000000000000003 6869"),
                Arguments.of(
                        new Message.Claim(1, 2, true, false, true, 3, 4),
                        "00000024 0e 0000000000000001 0000000000000002 01 00 01 0000000000000003 0000000000000004"),
                Arguments.of(new Message.Grant(3, 5, true), "0000000e 0f 0000000000000003 00000005 01"),
                Arguments.of(new Message.SetClass(11, "hi"), "0000000b 13 000000000000000b 6869"),
                Arguments.of(
                        new Message.DiskZero(7, 512, 1L << 32, true),
                        "0000001a 10 0000000000000007 0000000000000200 0000000100000000 01"),
                Arguments.of(
                        new Message.DiskMap(7, 512, 9),
                        "00000019 11 0000000000000007 0000000000000200 0000000000000009"),
                Arguments.of(new Message.Release(7), "00000009 12 0000000000000007"),
                Arguments.of(new Message.TimedFlush(7, 9), "00000011 14 0000000000000007 0000000000000009"),
                Arguments.of(new Message.SetPriority(7, Priority.RT), "0000000a 15 0000000000000007 00"),
                Arguments.of(new Message.SetPriority(7, Priority.IDLE), "0000000a 15 0000000000000007 02"),
                Arguments.of(
                        new Message.DiskCommand(7, Kind.WRITE, 512, 2, 3, true, 4, 256, false, hi),
                        "0000002c 16 0000000000000007 01 0000000000000200 00000002 0000000000000003 01"
                                + " 0000000000000004 0100 00 6869"),
                Arguments.of(
                        Message.DiskCommand.plain(7, Kind.FLUSH, 0, 0, 0),
                        "0000002a 16 0000000000000007 02" + "00".repeat(21) + "ffffffffffffffff 0001 00"),
                Arguments.of(
                        new Message.Completion(
                                7, Status.OK, 3, "", new DriveReport(1, 2, 3, 4, 5, 6, true, 7, 8, 9, new long[] {10})),
                        "00000094 17 0000000000000007 00 0000000000000003 0000000000000001 0000000000000002 00000003"
                                + " 0000000000000004 0000000000000005 0000000000000006 01 00000007 0000000000000008"
                                + " 0000000000000009 01 000000000000000a" + "00".repeat(56)));
    }

    @AfterEach
    void nothingIsLeftOver() {
        assertThat(channel.finishAndReleaseAll()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("frames")
    void encodes(Message message, String hex) {
        ByteBuf frame = MessageEncoder.encode(UnpooledByteBufAllocator.DEFAULT, message);
        assertThat(ByteBufUtil.getBytes(frame)).isEqualTo(bytes(hex));
        frame.release();
    }

    @ParameterizedTest
    @MethodSource("frames")
    void decodesAByteAtATime(Message message, String hex) {
        for (byte next : bytes(hex)) {
            assertThat(channel.inboundMessages()).isEmpty();
            ByteBuf fragment = Unpooled.buffer().writeByte(next);
            channel.writeInbound(fragment);
            assertThat(channel.isOpen()).isTrue();
        }
        assertThat(channel.<Object>readInbound()).usingRecursiveComparison().isEqualTo(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ffffffff 05                                                                    | WRITE frame of 4294967295 bytes, expected 26 to 33554458
            00000000 04                                                                    | READ frame of 0 bytes, expected 30
            00000009 63                                                                    | type 99
            00000008 01 48545450 0001 00                                                   | magic 48545450, expected 44554544
            00000008 01 44554544 0001 03                                                   | role 3
            0000001e 04 0000000000000007 0000000000000000 00001000 fffffffffffffffe 00     | budget of -2
            0000001e 04 0000000000000007 0000000000000000 00001000 0000000000000000 02     | flags 2
            0000000a 15 0000000000000007 03                                                | priority 3
            0000002a 16 0000000000000007 00 0000000000000000 00000001 0000000000000000 00 0000000000000000 0000 00 | queue depth of 0
            0000002a 16 0000000000000007 01 0000000000000000 00000001 0000000000000000 00 0000000000000000 0001 00 | 0 bytes, expected 1
            """)
    void saysWhatItGotAndWhatItExpected(String hex, String complaint) {
        ByteBuf input = Unpooled.wrappedBuffer(bytes(hex + READ));
        assertThatThrownBy(() -> channel.writeInbound(input))
                .isInstanceOf(CorruptedFrameException.class)
                .hasMessageContaining(complaint);
        channel.writeInbound(Unpooled.wrappedBuffer(bytes(READ)));
        assertThat(channel.inboundMessages())
                .as("nothing after a broken frame is trusted")
                .isEmpty();
        assertThat(input.refCnt()).isZero();
    }

    @Test
    void takesNoWriteBeforeTheHandshake() {
        decoder.expect(FrameType.HELLO);
        assertThatThrownBy(() -> channel.writeInbound(Unpooled.wrappedBuffer(bytes(WRITE))))
                .hasMessageContaining("expected one of [HELLO]");
    }

    @Test
    void holdsFramesAtTheGateUntilResumed() {
        List<Long> admitted = new ArrayList<>();
        AtomicInteger passes = new AtomicInteger();
        decoder.gate(frame ->
                passes.getAndUpdate(left -> Math.max(0, left - 1)) > 0 && admitted.add(frame.costBytes()));
        channel.writeInbound(Unpooled.wrappedBuffer(bytes(WRITE + READ)));
        assertThat(channel.inboundMessages()).isEmpty();

        for (Class<?> expected : List.of(Message.Write.class, Message.Read.class)) {
            passes.set(1);
            decoder.resume();
            assertThat(channel.<Object>readInbound()).isInstanceOf(expected);
            assertThat(channel.inboundMessages()).isEmpty();
        }
        assertThat(admitted).containsExactly(2L, 4096L);
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }
}
