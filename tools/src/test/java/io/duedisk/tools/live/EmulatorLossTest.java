package io.duedisk.tools.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.client.Reply;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Peer;
import io.duedisk.tools.support.Web;
import io.duedisk.wire.Message;
import io.duedisk.wire.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmulatorLossTest {
    @TempDir
    Path data;

    @Test
    void aLateEmulatorIsAwaitedInPlainSight() throws IOException {
        try (Pair pair = new Pair(Limits.DEFAULT, Child.PATIENCE)) {
            await().until(() -> pair.command("admin status").succeeded().out().contains("no emulator at"));
            assertThat(Web.get(pair.daemon().httpEndpoint(), "/health").statusCode())
                    .isEqualTo(503);
            assertThat(pair.metric("duedisk_emulator_up")).isZero();
            assertThatThrownBy(pair::connect).hasMessageContaining("no emulator at");
            assertThat(pair.command("admin flush").status()).isEqualTo(1);
            pair.command("admin set policy=scan").succeeded();

            pair.startEmulator(Pair.INSTANT, null);
            assertThat(Web.get(pair.daemon().httpEndpoint(), "/health").statusCode())
                    .isEqualTo(200);
            pair.connect().read(0, 1, Deadline.NONE).join();
            assertThat(pair.metric("duedisk_requests_total\\{kind=\"read\",policy=\"scan\"}"))
                    .isEqualTo(1);
        }
    }

    @Test
    void workCarriesOnWhenItComesBack() throws IOException {
        try (Pair pair = new Pair(Limits.DEFAULT, Child.PATIENCE).startEmulator(Pair.INSTANT, data)) {
            DiskClient client = pair.connect();
            client.writeDurably(0, new byte[] {1, 1}, Deadline.NONE).join();
            pair.stopEmulator();
            client.write(1, new byte[] {2}).join();
            CompletableFuture<Reply> read = client.read(0, 2, Deadline.NONE);
            CompletableFuture<Reply> flush = client.flush();

            pair.startEmulator(Pair.INSTANT, data);
            flush.join();
            assertThat(read.join().data()).containsExactly(1, 2);
        }
    }

    @Test
    void requestsFailAfterTheTimeoutAndBufferedWritesAreKept() throws IOException {
        try (Pair pair = new Pair(Limits.DEFAULT, Duration.ofMillis(300)).startEmulator(Pair.STALLED, data)) {
            DiskClient client = pair.connect();
            client.write(0, new byte[] {5}).join();
            CompletableFuture<Reply> read = client.read(1 << 20, 1, Deadline.NONE);
            pair.stopEmulator();

            assertThat(Pair.failureOf(read)).isEqualTo(Status.UNAVAILABLE);
            assertThat(Pair.failureOf(client.flush())).isEqualTo(Status.UNAVAILABLE);
            assertThat(pair.metric("duedisk_buffer_used_frames")).isEqualTo(1);
            assertThatThrownBy(pair.daemon()::drain)
                    .hasMessageContaining("1 buffered writes did not reach the disk; they are lost");
        }
    }

    @ParameterizedTest
    @CsvSource({"1000, the old one was in memory", "500, it had 1000 tracks"})
    void anotherDiskIsRefusedWithTheRemedy(int tracks, String difference) throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT)) {
            DiskClient client = pair.connect();
            pair.stopEmulator();
            pair.startEmulatorAndExpect(
                    LinkStatus.Phase.REFUSED, new DiskModel(tracks, Pair.INSTANT.trackBytes(), 0, 0), null);

            assertThat(Web.get(pair.daemon().httpEndpoint(), "/health").body())
                    .contains(difference, "restart the daemon");
            assertThat(Pair.failureOf(client.write(0, new byte[1]))).isEqualTo(Status.UNAVAILABLE);
        }
    }

    @Test
    void aReplacedDaemonStandsDown() throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT);
                Peer successor = new Peer(pair.emulatorEndpoint())) {
            successor.send(Peer.encode(
                    Secret.NONE.hello(Message.Role.DEVICE), new Message.Claim(1, 0, false, false, true, 0, 0)));
            pair.awaitLink(LinkStatus.Phase.REFUSED);
            await().during(Duration.ofMillis(500))
                    .until(() -> pair.daemon().snapshot().health().contains("another daemon"));
        }
    }

    @Test
    void aStorageErrorReachesTheClient() throws IOException {
        try (Pair pair = new Pair(Limits.DEFAULT, Child.PATIENCE).startEmulator(Pair.INSTANT, data)) {
            Files.write(data.resolve("disk.img"), new byte[0]);
            assertThatThrownBy(pair.connect().read(0, 1, Deadline.NONE)::join).hasMessageContaining("cut short");
            assertThat(pair.command("admin status").out()).contains("storage error");
            assertThat(pair.metric("duedisk_storage_errors_total")).isPositive();
            assertThatThrownBy(pair::stopEmulator).hasMessageContaining("cut short");
        }
    }
}
