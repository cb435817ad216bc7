package io.duedisk.tools.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.client.Reply;
import io.duedisk.disk.Status;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Peer;
import io.duedisk.tools.support.Web;
import io.duedisk.wire.Message;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The public client against a real daemon and emulator. */
class ClientTest {
    private static final Deadline RELAXED = Deadline.within(Duration.ofMinutes(5));

    @Test
    void movesTheLargestRequestThroughASmallBuffer() throws IOException {
        byte[] data = new byte[DiskClient.MAX_TRANSFER_BYTES];
        new Random(1).nextBytes(data);
        try (Pair pair = new Pair(Pair.INSTANT)) {
            DiskClient client = pair.connect();
            client.admin("set buffer-size=1").join();
            assertThat(client.writeDurably(12_345, data, RELAXED).join().missed())
                    .isFalse();
            assertThat(Arrays.mismatch(
                            pair.connect()
                                    .read(12_345, data.length, RELAXED)
                                    .join()
                                    .data(),
                            data))
                    .isEqualTo(-1);
            assertThat(client.read(12_343, 2, Deadline.NONE).join().data()).containsExactly(0, 0);
        }
    }

    @Test
    void everyReplyHasItsVerdictAndTheMetricsAgree() throws IOException {
        try (Pair pair = new Pair(Pair.FAST)) {
            DiskClient client = pair.connect();
            Reply late = client.read(0, 1, Deadline.AT_ONCE).join();
            assertThat(late.missed()).isTrue();
            assertThat(late.service()).isGreaterThanOrEqualTo(Duration.ofNanos(Pair.FAST.diskConstantNanos()));
            assertThat(client.read(0, 1, RELAXED).join().missed()).isFalse();
            assertThat(client.read(0, 1, Deadline.NONE).join().missed()).isFalse();
            assertThat(Pair.failureOf(client.read(0, 1, Deadline.AT_ONCE.orDrop())))
                    .isEqualTo(Status.DROPPED);

            assertThat(pair.metric("duedisk_requests_total\\{kind=\"read\",policy=\"fd-scan\"}"))
                    .isEqualTo(4);
            assertThat(pair.metric("duedisk_deadlines_total")).isEqualTo(3);
            assertThat(pair.metric("duedisk_missed_deadlines_total")).isEqualTo(2);
            assertThat(pair.metric("duedisk_missed_reads_by_area_total\\{area=\"01\".*"))
                    .isEqualTo(2);
            assertThat(pair.metric("duedisk_tardiness_seconds_count")).isEqualTo(1);
            assertThat(pair.metric("duedisk_disk_busy_seconds_total")).isCloseTo(3 * 750e-6, within(1e-9));
            assertThat(pair.metric("duedisk_requests_total\\{kind=\"write\",policy=\"scan\"}"))
                    .as("registered at zero")
                    .isZero();
        }
    }

    @Test
    void repliesOvertakeEachOtherAndTheCallersArrayIsFreeAtOnce() throws IOException {
        try (Pair pair = new Pair(Pair.STALLED)) {
            DiskClient client = pair.connect();
            CompletableFuture<Reply> slow = client.read(1 << 20, 1, RELAXED);
            byte[] data = {1, 2};
            CompletableFuture<Reply> written = client.write(0, data);
            data[0] = 9;
            written.join();
            assertThat(client.read(0, 2, Deadline.AT_ONCE).join().data()).containsExactly(1, 2);
            assertThat(slow).isNotDone();
            assertThat(pair.metric("duedisk_buffer_hits_total")).isEqualTo(1);

            client.close();
            assertThat(Pair.failureOf(slow)).isEqualTo(Status.UNAVAILABLE);
            assertThat(Pair.failureOf(client.ping())).isEqualTo(Status.UNAVAILABLE);
        }
    }

    @Test
    void badRequestsFailAloneAndChangeNothing() throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT)) {
            DiskClient client = pair.connect();
            long last = Pair.INSTANT.sizeBytes() - 1;
            assertThat(Pair.failureOf(client.write(last, new byte[] {1, 1}))).isEqualTo(Status.OUT_OF_RANGE);
            assertThat(Pair.failureOf(client.read(-1, 1, RELAXED))).isEqualTo(Status.OUT_OF_RANGE);
            assertThat(Pair.failureOf(client.write(0, new byte[0]))).isEqualTo(Status.INVALID);
            assertThat(Pair.failureOf(client.read(0, DiskClient.MAX_TRANSFER_BYTES + 1, RELAXED)))
                    .isEqualTo(Status.INVALID);
            assertThat(Pair.failureOf(client.admin("set policy=sstf buffer-size=0")))
                    .isEqualTo(Status.INVALID);

            assertThat(client.read(last, 1, RELAXED).join().data()).containsExactly(0);
            assertThat(pair.command("admin status --json").json().path("policy").asText())
                    .isEqualTo("fd-scan");
            assertThat(pair.metric("duedisk_last_swap_timestamp_seconds")).isZero();
            assertThat(pair.metric("duedisk_missed_deadlines_total")).isZero();
        }
    }

    @Test
    void aRefusedCallWithoutADeadlineHasNotMissedOne() throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT);
                Peer peer = Peer.greeted(pair.daemon().endpoint())) {
            peer.send(Peer.encode(new Message.Admin(7, "nonsense"), new Message.Read(8, 0, 0, -1, false)));
            assertThat(peer.frame()).startsWith(Peer.hex("09 0000000000000007 02 00"));
            assertThat(peer.frame()).startsWith(Peer.hex("09 0000000000000008 02 00"));
        }
    }

    @Test
    void aDisconnectCancelsReadsAndKeepsWrites() throws IOException {
        try (Pair pair = new Pair(Pair.STALLED)) {
            DiskClient leaver = pair.connect();
            IntStream.range(1, 6).forEach(i -> leaver.read(i << 20, 1, RELAXED));
            leaver.write(0, new byte[] {7}).join();
            assertThat(pair.metric("duedisk_queue_depth")).isEqualTo(4);
            leaver.close();

            pair.awaitMetric("duedisk_cancelled_requests_total", 5);
            assertThat(pair.metric("duedisk_queue_depth")).isZero();
            assertThat(pair.connect().read(0, 1, RELAXED).join().data()).containsExactly(7);
        }
    }

    @Test
    void theSharedThreadEndsWithTheLastClient() throws IOException {
        try (Pair pair = new Pair(Pair.STALLED)) {
            DiskClient first = pair.connect();
            DiskClient last = pair.connect();
            Thread shared = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().startsWith("duedisk-client"))
                    .max(Comparator.comparing(Thread::getId))
                    .orElseThrow();
            assertThatThrownBy(() -> DiskClient.connect(Endpoint.LOOPBACK, Web.freePort()))
                    .hasMessageContaining("no daemon at");
            first.close();
            first.close();
            last.ping().join();

            // From its own callback, as a client that gives up on a failure would.
            last.read(0, 1, RELAXED).whenComplete((reply, failure) -> last.close());
            pair.daemon().close();
            await().until(() -> !shared.isAlive());
            assertThat(Pair.failureOf(last.ping())).isEqualTo(Status.UNAVAILABLE);
        }
    }

    @Test
    void theWrongPortIsExplained() throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT)) {
            assertThatThrownBy(() -> DiskClient.connect(
                            Endpoint.LOOPBACK, pair.emulatorEndpoint().port()))
                    .hasMessageContaining("this is an emulator");
            assertThatThrownBy(() -> DiskClient.connect(
                            Endpoint.LOOPBACK,
                            pair.daemon().nbdEndpoint().orElseThrow().port()))
                    .hasMessageContaining("does not speak the protocol of a duedisk daemon");
        }
    }
}
