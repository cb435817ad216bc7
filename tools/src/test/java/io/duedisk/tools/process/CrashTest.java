package io.duedisk.tools.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.client.Reply;
import io.duedisk.disk.Status;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.tools.load.Verifier;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real processes that are killed, hung and stopped. {@code -Dcrash.rounds=50} is the long version. */
class CrashTest {
    private static final int PAGE = 4096;
    private static final int PAGES = 256;
    private static final int WRITES_IN_FLIGHT = 12;

    /** Every other daemon has this, unless it is of another build, which may not know it. */
    private static final String QUEUED =
            System.getProperty("duedisk.launcher") == null ? " --queue-depth 32 --buffer-size 48" : "";

    @TempDir
    Path data;

    private final int emulatorPort = Web.freePort();
    private Child emulator;
    private Child daemon;

    @AfterEach
    void stop() throws IOException {
        for (Child child : new Child[] {emulator, daemon}) {
            if (child != null) {
                child.close();
            }
        }
    }

    @Test
    @Timeout(value = 30, unit = TimeUnit.MINUTES)
    void killingEitherProcessLosesNoAcknowledgedWrite() throws IOException {
        Verifier verifier = new Verifier(1);
        Random random = new Random(1);
        int roundsWithRecovery = 0;
        startEmulator("2ms");
        startDaemon(QUEUED);
        for (int round = 0; round < Integer.getInteger("crash.rounds", 4); round++) {
            try (DiskClient client = connect()) {
                AtomicInteger acknowledged = new AtomicInteger();
                IntStream.range(0, WRITES_IN_FLIGHT).forEach(i -> keepWriting(client, verifier, random, acknowledged));
                int target = 50 + random.nextInt(100);
                await().atMost(Child.PATIENCE)
                        .pollInterval(Duration.ofMillis(5))
                        .until(() -> acknowledged.get() > target);
                if (round % 2 == 0) {
                    daemon.close();
                    startDaemon(round % 4 == 0 ? "" : QUEUED);
                    roundsWithRecovery +=
                            daemon.awaitOutput("recovered|connected to").equals("recovered") ? 1 : 0;
                } else {
                    emulator.close();
                    startEmulator("2ms");
                    emulator.port();
                }
            }
            try (DiskClient client = connect()) {
                Verifier.PendingRead everything = verifier.beginRead(0, PAGES * PAGE);
                verifier.check(
                        everything,
                        client.read(0, PAGES * PAGE, Deadline.NONE).join().data());
            }
            assertThat(verifier.firstFailure()).as("round %d", round).isEmpty();
        }
        assertThat(verifier.checkedPages()).isGreaterThan(PAGES);
        assertThat(roundsWithRecovery)
                .as("kills that caught writes in the buffer")
                .isPositive();
    }

    private static void keepWriting(DiskClient client, Verifier verifier, Random random, AtomicInteger acknowledged) {
        Verifier.PendingWrite write =
                verifier.beginWrite((long) random.nextInt(PAGES - 2) * PAGE, (1 + random.nextInt(3)) * PAGE);
        client.write(write.offset(), write.data()).thenRun(() -> {
            verifier.acknowledged(write);
            acknowledged.incrementAndGet();
            keepWriting(client, verifier, random, acknowledged);
        });
    }

    @Test
    void aHungEmulatorIsNoticedAndItsAccessRetried() throws IOException {
        startEmulator("0");
        startDaemon(" --emulator-timeout 60s");
        try (DiskClient client = connect()) {
            emulator.signal("STOP");
            CompletableFuture<Reply> write = client.writeDurably(0, new byte[] {9}, Deadline.NONE);
            Web.awaitStatus(daemon.http(), "/health", 503);
            emulator.signal("CONT");
            write.join();
        }
        assertThat(Files.readAllBytes(data.resolve("disk.img"))).startsWith(9);
    }

    @Test
    void aDrainThatCannotFinishSaysWhatIsLeftAndTheNextStartFinishesIt() throws IOException {
        startEmulator("0");
        startDaemon(" --drain-timeout 500ms --emulator-timeout 60s");
        try (DiskClient client = connect()) {
            emulator.close();
            client.write(0, new byte[] {4}).join();
            CompletableFuture<Reply> read = client.read(PAGE, 1, Deadline.NONE);
            client.ping().join();
            daemon.signal("TERM");
            assertThat(Pair.failureOf(read)).isEqualTo(Status.STOPPING);
        }
        Outcome stopped = daemon.finish();
        assertThat(stopped.status()).isEqualTo(1);
        assertThat(stopped.err())
                .contains(
                        "1 requests failed without being served",
                        "1 buffered writes did not reach the disk; they are kept in");
        daemon.close();

        startEmulator("0");
        startDaemon("");
        Web.awaitStatus(daemon.http(), "/health", 200);
        daemon.signal("TERM");
        daemon.finish().succeeded();
        assertThat(Files.readAllBytes(data.resolve("disk.img"))).startsWith(4);
    }

    private void startEmulator(String access) throws IOException {
        emulator = Child.duedisk("emulator --tracks 64 --track-size 16k --seek-factor 0 --disk-constant " + access
                + " --port " + emulatorPort + " --data " + data);
    }

    private void startDaemon(String options) throws IOException {
        daemon = Child.duedisk(
                "daemon --port 0 --http-port 0 --emulator 127.0.0.1:" + emulatorPort + " --data " + data + options);
    }

    private DiskClient connect() throws IOException {
        Web.awaitStatus(daemon.http(), "/health", 200);
        return DiskClient.connect(Endpoint.LOOPBACK, daemon.port());
    }
}
