package io.duedisk.tools.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.disk.Priority;
import io.duedisk.drive.Profiles;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.ScriptedEmulator;
import io.duedisk.wire.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The drive's queue and write cache, and priorities, from a client to the emulator. */
class LiveQueueTest {
    private static final long MIB = 1 << 20;

    @Test
    void theDriveIsFilledToItsDepthAndNoFurther() throws IOException {
        try (Pair pair = new Pair(Pair.STALLED)) {
            DiskClient client = pair.connect();
            LongStream.range(0, 9).forEach(i -> client.read(i * MIB, 1, Deadline.NONE));
            pair.awaitMetric("duedisk_queue_depth", 8);

            pair.command("admin set queue-depth=4").succeeded();

            assertThat(pair.metric("duedisk_drive_queue_depth")).isEqualTo(4);
            assertThat(pair.metric("duedisk_queue_depth")).isEqualTo(5);
            assertThat(pair.command("admin status").out()).contains("4 of 4 commands, write cache off");
        }
    }

    @Test
    void cachedWritesAreWrittenOutAndAFlushIsJudged() throws IOException {
        try (Pair pair = new Pair(Profiles.load("nearline-8tb"))) {
            assertThat(pair.command("admin set policy=none").out()).containsPattern("queue-depth +auto \\(32\\)");
            assertThat(pair.metric("duedisk_drive_cache_capacity_bytes")).isPositive();
            DiskClient client = pair.connect();

            client.write(1_000_000 * MIB, new byte[4096]).join();
            assertThat(client.flush(Deadline.within(Duration.ofNanos(1))).join().missed())
                    .isTrue();
            assertThat(client.flush(Deadline.within(Duration.ofHours(1))).join().missed())
                    .isFalse();

            pair.awaitMetric("duedisk_drive_cache_bytes", 0);
            assertThat(pair.metric("duedisk_disk_time_seconds_total\\{part=\"write_out\"}"))
                    .isPositive();
            assertThat(pair.command("admin status").out()).contains("1 of 2 flushes");
        }
    }

    /** The emulator is away while the reads arrive, so the policy sees them all. */
    @Test
    void thePriorityOfAClassOverridesTheConnectionsEvenWhenItIsCountedAsOther(@TempDir Path data) throws IOException {
        try (Pair pair = new Pair(Limits.DEFAULT, Child.PATIENCE).startEmulator(Pair.INSTANT, data)) {
            pair.command("admin set policy=mq-deadline priority=late=idle").succeeded();
            DiskClient client = pair.connect();
            LongStream.range(0, 40).forEach(i -> client.setClass("c" + i));
            pair.stopEmulator();
            List<String> order = new CopyOnWriteArrayList<>();
            client.read(0, 1, Deadline.NONE);
            client.setClass("late");
            client.setPriority(Priority.RT);
            CompletableFuture<?> last = client.read(MIB, 1, Deadline.NONE).thenRun(() -> order.add("idle"));
            client.setClass("c0");
            client.setPriority(Priority.BE);
            client.read(2 * MIB, 1, Deadline.NONE).thenRun(() -> order.add("be"));
            client.setPriority(Priority.RT);
            client.read(3 * MIB, 1, Deadline.NONE).thenRun(() -> order.add("rt"));
            client.ping().join();

            pair.startEmulator(Pair.INSTANT, data);

            last.join();
            assertThat(order).containsExactly("rt", "be", "idle");
        }
    }

    @Test
    void anEmulatorOfAnEarlierReleaseGetsNoQueueAndTheStatusSaysSo() throws IOException {
        try (Pair pair = new Pair(Limits.DEFAULT, Child.PATIENCE);
                ScriptedEmulator emulator = new ScriptedEmulator(pair.emulatorEndpoint())) {
            pair.awaitLink(LinkStatus.Phase.UP);

            JsonNode status = pair.command("admin set queue-depth=32 --json").json();
            pair.connect().read(0, (int) MIB, Deadline.NONE).join();

            assertThat(status.at("/settings/queue-depth").asText()).isEqualTo("32");
            assertThat(status.at("/settings_in_effect/queue-depth").asText()).isEqualTo("1");
            assertThat(status.at("/warnings/0").asText()).contains("earlier release");
            assertThat(emulator.calls())
                    .filteredOn(Message.DiskRead.class::isInstance)
                    .hasSize(4);
        }
    }
}
