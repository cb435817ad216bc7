package io.duedisk.tools.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.disk.Status;
import io.duedisk.emulator.RealDiskConfig;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.LoopDevice;
import io.duedisk.tools.support.NbdPeer;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Peer;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --real-disk}, as clients see it. */
@EnabledOnOs(OS.LINUX)
class RealDiskTest {
    private static final int EPERM = 1;

    /** Two tracks and a bit, which is not a whole number of sectors. */
    private static final int SIZE = (2 << 20) + 5000;

    private final Random random = new Random(1);

    @TempDir
    Path folder;

    @Test
    void aReadOnlyDiskSaysSoToEveryoneAndShowsOnlyWhatWasMeasured() throws IOException {
        byte[] content = randomBytes(SIZE);
        Path file = Files.write(folder.resolve("disk"), content);
        try (Pair pair = serve(file, false)) {
            DiskClient client = pair.connect();
            assertThat(client.isReadOnly()).isTrue();
            assertThat(client.read(0, SIZE, Deadline.NONE).join().data()).isEqualTo(content);
            assertThat(Pair.failureOf(client.read(SIZE - 1, 2, Deadline.NONE))).isEqualTo(Status.OUT_OF_RANGE);
            assertThat(Pair.failureOf(client.write(0, new byte[1]))).isEqualTo(Status.READ_ONLY);
            assertThat(pair.command("load --write-rate 9 --overwrite").err()).contains("read-only", "--writable");
            checkNbdIsReadOnly(pair);

            JsonNode status = pair.command("admin set policy=satf queue-depth=64 write-cache=off hints=cdl --json")
                    .json();
            assertThat(status.path("warnings").toString())
                    .contains(
                            "no --disk",
                            "queue-depth is 32",
                            "write-cache has no",
                            "hints cdl has no",
                            "satf cannot see");
            assertThat(status.path("settings_in_effect").toString())
                    .contains("depth\":\"32", "cache\":\"auto", "hints\":\"none");
            assertThat(status.path("availability").asText()).isEqualTo("daemon");
            assertThat(status.path("head_track").isNull()).isTrue();
            assertThat(pair.metric("duedisk_disk_busy_seconds_total")).isPositive();
            assertThat(Web.get(pair.daemon().httpEndpoint(), "/metrics").body())
                    .doesNotContain(
                            "disk_time", "read_ahead", "seek_distance", "timer_lateness", "head_track", "drive_cache");

            pair.stopEmulator();
            pair.startEmulatorAndExpect(
                    LinkStatus.Phase.REFUSED, config(Files.copy(file, folder.resolve("twin")), false));
        }
        assertThat(file).hasBinaryContent(content);
    }

    private static void checkNbdIsReadOnly(Pair pair) throws IOException {
        try (Peer peer = new Peer(pair.daemon().nbdEndpoint().orElseThrow())) {
            peer.send(Peer.hex("00000003 49484156454f5054 00000001 00000000"));
            ByteBuffer greeting = ByteBuffer.wrap(peer.in.readNBytes(18 + 10));
            assertThat(greeting.getLong(18)).isEqualTo(SIZE);
            assertThat(greeting.getShort(26) & 0b110_0010)
                    .as("read-only, with no trim or zeroes")
                    .isEqualTo(2);
            assertThat(NbdPeer.call(peer, NbdPeer.command(0, NbdPeer.WRITE, 0, 1, (byte) 9)))
                    .isEqualTo(EPERM);
            assertThat(NbdPeer.call(peer, NbdPeer.command(0, NbdPeer.TRIM, 0, 4096)))
                    .isEqualTo(EPERM);
            assertThat(NbdPeer.call(peer, NbdPeer.command(0, NbdPeer.WRITE_ZEROES, 0, 4096)))
                    .isEqualTo(EPERM);
        }
    }

    @Test
    void unalignedConcurrentWritesToAFileMatchAModel() throws IOException {
        Path file = Files.write(folder.resolve("disk"), randomBytes(SIZE));
        checkWritesMatchAModel(file, file);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {512, 4096})
    void unalignedConcurrentWritesToADeviceMatchAModel(int sectorBytes) throws IOException {
        Path file = Files.write(folder.resolve("disk"), randomBytes((2 << 20) + 8192));
        try (LoopDevice device = new LoopDevice(file, "--sector-size=" + sectorBytes)) {
            checkWritesMatchAModel(device.path(), file);
        }
    }

    /** Hundreds of small writes at once, crowded around the last border of tracks and the disk's end. */
    private void checkWritesMatchAModel(Path disk, Path file) throws IOException {
        byte[] model = Files.readAllBytes(file);
        try (Pair pair = serve(disk, true);
                Peer nbd = NbdPeer.connect(pair.daemon().nbdEndpoint().orElseThrow())) {
            DiskClient client = pair.connect();
            assertThat(pair.command("load --write-rate 9").err()).contains("the disk is real", "--overwrite");
            for (String policy : List.of("none", "paced-edf", "sstf queue-depth=32")) {
                client.admin("set buffer-size=16 policy=" + policy).join();
                List<CompletableFuture<?>> writes = new ArrayList<>();
                for (int i = 0; i < 300; i++) {
                    byte[] data = randomBytes(1 + random.nextInt(i % 10 == 0 ? 9000 : 90));
                    int offset = model.length - data.length - random.nextInt(i % 7 == 0 ? 2 : 30_000);
                    System.arraycopy(data, 0, model, offset, data.length);
                    writes.add(client.write(offset, data));
                }
                writes.forEach(CompletableFuture::join);
                int from = model.length - 20_000 - random.nextInt(4096);
                assertThat(NbdPeer.call(nbd, NbdPeer.command(0, NbdPeer.TRIM, from, 10_000)))
                        .isZero();
                Arrays.fill(model, from, from + 10_000, (byte) 0);
                client.flush().join();
                assertThat(client.read(0, model.length, Deadline.NONE).join().data())
                        .as(policy)
                        .isEqualTo(model);
                assertThat(Files.readAllBytes(file)).as(policy).isEqualTo(model);
            }
        }
    }

    private Pair serve(Path disk, boolean writable) throws IOException {
        Pair pair = new Pair(Limits.DEFAULT, Child.PATIENCE);
        pair.startEmulatorAndExpect(LinkStatus.Phase.UP, config(disk, writable));
        return pair;
    }

    private RealDiskConfig config(Path disk, boolean writable) {
        return new RealDiskConfig(disk, writable, Optional.empty(), Optional.empty(), List.of(folder.resolve("state")));
    }

    private byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }
}
