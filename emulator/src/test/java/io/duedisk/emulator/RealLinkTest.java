package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.disk.Status;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.time.Clock;
import io.duedisk.wire.FrameType;
import io.duedisk.wire.Message;
import io.duedisk.wire.Message.DiskCommand;
import io.duedisk.wire.Message.DiskCommand.Kind;
import io.duedisk.wire.MessageDecoder;
import io.duedisk.wire.MessageEncoder;
import io.duedisk.wire.Secret;
import io.duedisk.wire.ServerHandshake;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The link to a real disk, whose commands stay inside it until the test lets each go. */
@EnabledOnOs(OS.LINUX)
class RealLinkTest {
    private final List<Runnable> inside = new ArrayList<>();
    private Path file;
    private Backend backend;
    private LinkHost host;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        file = Files.write(folder.resolve("disk"), new byte[64 * 4096]);
        ThreadPoolExecutor held = new ThreadPoolExecutor(0, 1, 0, SECONDS, new SynchronousQueue<>()) {
            @Override
            public void execute(Runnable command) {
                inside.add(command);
            }
        };
        backend = RealBackend.open(
                new RealDiskConfig(file, true, Optional.empty(), Optional.of(PaperMechanics.DEFAULT), List.of()),
                held,
                new BusyPoll());
        host = new LinkHost(backend, Clock.SYSTEM);
    }

    @AfterEach
    void stop() throws IOException {
        backend.close();
    }

    @Test
    void writesThatShareASectorTakeTurnsAndOthersDoNot() throws IOException {
        Link link = new Link(Message.VERSION).claim(1);
        link.send(write(1, 4095, 7, 7), write(2, 4097, 8), write(3, 8192, 9), read(4, 4096));
        assertThat(inside).hasSize(2);
        assertThat(link.finish(1)).isEqualTo(3);
        assertThat(inside).hasSize(1);
        assertThat(List.of(link.finish(0), link.finish(0), link.finish(0))).containsExactly(1L, 2L, 4L);
        assertThat(Files.readAllBytes(file)).containsSequence(0, 7, 7, 8, 0);
    }

    @Test
    void atMost32CommandsAreInside() {
        Link link = new Link(Message.VERSION).claim(1);
        for (int id = 0; id < 40; id++) {
            link.send(read(id, 0));
        }
        assertThat(inside).hasSize(32);
        link.finish(5);
        assertThat(inside).hasSize(32);
    }

    @Test
    void noDaemonIsGrantedTheDiskWhileAWriteOfTheLastCanStillLand() throws IOException {
        Link old = new Link(Message.VERSION).claim(1);
        old.send(write(1, 0, 7), write(2, 1, 8));
        Message.Goodbye wait =
                (Message.Goodbye) new Link(Message.VERSION).claim(2).last();
        assertThat(wait.status()).isEqualTo(Status.UNAVAILABLE);
        assertThat(((Message.Goodbye) old.last()).status()).isEqualTo(Status.REPLACED);
        inside.remove(0).run();
        old.channel.runPendingTasks();
        assertThat(inside).as("the write that had not started is dropped").isEmpty();
        assertThat(((Message.Grant) new Link(Message.VERSION).claim(2).last()).epoch())
                .isEqualTo(2);
        assertThat(Files.readAllBytes(file)).startsWith(7, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aDaemonOfAnEarlierReleaseIsToldToUpgrade(int version) {
        assertThat(((Message.Goodbye) new Link(version).last()).reason()).contains("real disk", "upgrade the daemon");
        assertThat(backend.storage().owner()).isEqualTo(Owner.NOBODY);
    }

    @Test
    void serviceTimesAddUpToTheBusyTimeAndAStallIsNoticed() {
        CommandTimer timer = new CommandTimer();
        timer.sent("slow", 100);
        timer.sent("quick", 105);
        assertThat(timer.ended("quick", 108)).isEqualTo(100);
        assertThat(timer.hasStalled(100 + SECONDS.toNanos(5))).isFalse();
        assertThat(timer.hasStalled(101 + SECONDS.toNanos(5))).isTrue();
        assertThat(timer.ended("slow", 120)).isEqualTo(108);
        timer.sent("after a rest", 200);
        assertThat(timer.ended("after a rest", 210)).isEqualTo(200);
    }

    private static Message write(long id, long offset, int... values) {
        byte[] data = new byte[values.length];
        for (int i = 0; i < data.length; i++) {
            data[i] = (byte) values[i];
        }
        return DiskCommand.plain(id, Kind.WRITE, offset, data.length, 0, data);
    }

    private static Message read(long id, long offset) {
        return DiskCommand.plain(id, Kind.READ, offset, 1, 0);
    }

    private final class Link {
        private final EmbeddedChannel channel = new EmbeddedChannel();
        private final EmbeddedChannel decoder =
                new EmbeddedChannel(new MessageDecoder(FrameType.WELCOME, FrameType.values()));

        Link(int version) {
            ServerHandshake.install(channel, Secret.NONE, host);
            send(new Message.Hello(version, Message.Role.DEVICE, new byte[0]));
        }

        Link claim(long id) {
            send(new Message.Claim(id, 0, false, false, true, 0, 0));
            return this;
        }

        void send(Message... messages) {
            for (Message message : messages) {
                channel.writeInbound(MessageEncoder.encode(ByteBufAllocator.DEFAULT, message));
            }
        }

        /** Lets one of the commands inside end, and returns its id. */
        long finish(int index) {
            inside.remove(index).run();
            Message.Completion completion = (Message.Completion) last();
            assertThat(completion.status()).isEqualTo(Status.OK);
            return completion.id();
        }

        Message last() {
            channel.runPendingTasks();
            for (Object frame = channel.readOutbound(); frame != null; frame = channel.readOutbound()) {
                decoder.writeInbound(frame);
            }
            return (Message) decoder.inboundMessages().stream()
                    .reduce((earlier, later) -> later)
                    .orElseThrow();
        }
    }
}
