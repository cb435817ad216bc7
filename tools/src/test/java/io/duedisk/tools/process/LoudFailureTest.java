package io.duedisk.tools.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.disk.Status;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.NbdPeer;
import io.duedisk.tools.support.Outcome;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Peer;
import io.duedisk.tools.support.ScriptedEmulator;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each failure shows in {@code /health}, {@code admin status}, the metrics, the log and the exit status. */
class LoudFailureTest {
    private static final String UP = "up --port 0 --http-port 0 --emulator-port 0 --seek-factor 0 ";
    private static final String DAEMON = "daemon --port 0 --http-port 0 --emulator ";
    private static final int ENOSPC = 28;
    private static final int MIB = 1 << 20;

    @TempDir
    Path data;

    /** The emulator's heap of 128 MiB stands in for a full folder. */
    @Test
    void aFullDiskStillTakesWritesWhereItIsProvisionedAndATrimMakesItHealthy() throws IOException {
        try (Child up = Child.duedisk(UP + "--disk-constant 0 --nbd-port 0");
                Peer nbd = NbdPeer.connect(up.nbd())) {
            long provisioned = 200L * MIB;
            assertThat(NbdPeer.call(nbd, NbdPeer.command(NbdPeer.NO_HOLE, NbdPeer.WRITE_ZEROES, provisioned, 4 * MIB)))
                    .isZero();
            byte[] ones = "1".repeat(4 * MIB).getBytes(UTF_8);
            int error = 0;
            // By the first failure, the buffer is full of writes that cannot reach the disk.
            for (long offset = 0; error == 0; offset += ones.length) {
                error = NbdPeer.call(nbd, NbdPeer.command(0, NbdPeer.WRITE, offset, ones.length, ones));
            }
            assertThat(error).isEqualTo(ENOSPC);
            assertFailing(up, "no space");
            assertThat(Web.metric(up.http(), "duedisk_buffer_used_frames")).isEqualTo(10);

            assertThat(NbdPeer.call(nbd, NbdPeer.command(0, NbdPeer.WRITE, provisioned, ones.length, ones)))
                    .isZero();
            assertThat(NbdPeer.call(nbd, NbdPeer.command(0, NbdPeer.TRIM, 0, 250 * MIB)))
                    .isZero();
            Web.awaitStatus(up.http(), "/health", 200);
        }
    }

    @Test
    void aFailedSyncIsNotForgottenWhenALaterOneSucceeds() throws IOException {
        try (ScriptedEmulator emulator = new ScriptedEmulator();
                Child daemon = Child.duedisk(DAEMON + emulator.endpoint())) {
            Web.awaitStatus(daemon.http(), "/health", 200);
            try (DiskClient client = DiskClient.connect(Endpoint.LOOPBACK, daemon.port())) {
                client.write(0, new byte[1]).join();
                emulator.failNextSync();
                assertThat(Pair.failureOf(client.flush())).isEqualTo(Status.IO_ERROR);
                client.write(0, new byte[1]).join();
                assertThat(Pair.failureOf(client.flush())).isEqualTo(Status.IO_ERROR);
            }
            assertFailing(daemon, "may be lost");
            assertStopsWithFailure(daemon, "may be lost");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"buffer.dat", "disk.img"})
    void aFileThatIsCutShortIsNoticedInUseAndRefusedAtTheNextStart(String name) throws IOException {
        String line = UP + "--disk-constant 0 --drain-timeout 200ms --tracks 4 --data " + data;
        try (Child up = Child.duedisk(line);
                DiskClient client = DiskClient.connect(Endpoint.LOOPBACK, up.port())) {
            client.writeDurably(0, new byte[] {1}, Deadline.NONE).join();
            Files.write(data.resolve(name), new byte[0]);
            assertThatThrownBy(() -> client.writeDurably(MIB - 1, new byte[] {2}, Deadline.NONE)
                            .get(10, SECONDS))
                    .hasMessageContaining("cut short");
            assertFailing(up, name + " was cut short");
            assertStopsWithFailure(up, "cut short");
        }
        try (Child again = Child.duedisk(line)) {
            Outcome refused = again.finish();
            assertThat(refused.status()).isPositive();
            assertThat(refused.err()).contains(name, "restore");
        }
    }

    @Test
    void upEndsWithItsEmulator() throws IOException {
        try (Child up = Child.duedisk(UP + "--disk-constant 60s");
                DiskClient client = DiskClient.connect(Endpoint.LOOPBACK, up.port())) {
            client.write(0, new byte[1]).join();
            up.handle().children().forEach(ProcessHandle::destroyForcibly);
            Outcome ended = up.finish();
            assertThat(ended.status()).isEqualTo(1);
            assertThat(ended.err()).contains("the emulator died", "1 buffered writes did not reach the disk");
        }
    }

    @Test
    void aDrainGoesOnWhileWritesAreLanding() throws IOException {
        try (Child up = Child.duedisk(
                        UP
                                + "--disk-constant 3ms --track-size 4k --tracks 1024 --buffer-size 1024 --drain-timeout 1500ms");
                DiskClient client = DiskClient.connect(Endpoint.LOOPBACK, up.port())) {
            client.write(0, new byte[4 * MIB]).join();
            up.signal("TERM");
            up.finish().succeeded();
        }
    }

    @Test
    void aTokenThatNbdIgnoresIsWarnedOf() throws IOException {
        try (Child daemon = Child.duedisk(
                Map.of("DUEDISK_TOKEN", "sesame"), DAEMON + "127.0.0.1:" + Web.freePort() + " --nbd-port 0")) {
            daemon.http();
            daemon.signal("TERM");
            assertThat(daemon.finish().err()).contains("NBD has no token");
        }
    }

    /** The scrapes are interpreted, and so slow that they would outlast the scheduler. */
    @Test
    void stoppingAmidScrapesIsQuiet() throws IOException {
        List<Peer> scrapers = new ArrayList<>();
        try (Child daemon = Child.duedisk(
                Map.of(
                        "JAVA_TOOL_OPTIONS",
                        "-XX:CompileCommand=exclude,io.prometheus*::* -XX:CompileCommand=exclude,java.lang.*String*::*"),
                DAEMON + "127.0.0.1:" + Web.freePort())) {
            Endpoint http = daemon.http();
            for (int i = 0; i < 1000; i++) {
                scrapers.add(new Peer(http));
            }
            Web.get(http, "/health"); // By its answer, all of them have been accepted.
            daemon.signal("STOP");
            for (Peer scraper : scrapers) {
                scraper.send("GET /metrics HTTP/1.1\r\n\r\n".getBytes(UTF_8));
            }
            daemon.signal("CONT");
            scrapers.get(0).in.read();
            daemon.signal("TERM");
            assertThat(daemon.finish().succeeded().err()).doesNotContain("Exception");
        } finally {
            for (Peer scraper : scrapers) {
                scraper.close();
            }
        }
    }

    /** The resolver reads its hosts from a pipe that nobody writes to. */
    @Test
    void aResolverThatHangsStallsNothingElse() throws IOException {
        Path hosts = data.resolve("hosts");
        Child.run("mkfifo", hosts.toString());
        try (Child daemon = Child.duedisk(
                Map.of("JAVA_TOOL_OPTIONS", "-Djdk.net.hosts.file=" + hosts), DAEMON + "emulator.invalid:7421")) {
            assertThat(Outcome.of("admin status --daemon 127.0.0.1:" + daemon.port())
                            .succeeded()
                            .out())
                    .contains("connecting to the emulator");
        }
    }

    private static void assertFailing(Child daemon, String cause) {
        Web.awaitStatus(daemon.http(), "/health", 503);
        assertThat(Web.get(daemon.http(), "/health").body()).contains(cause);
        assertThat(Outcome.of("admin status --daemon 127.0.0.1:" + daemon.port())
                        .out())
                .contains("FAILING", cause);
        assertThat(Web.metric(daemon.http(), "duedisk_healthy")).isZero();
        assertThat(Web.metric(daemon.http(), "duedisk_storage_failing")).isEqualTo(1);
        assertThat(daemon.awaitOutput("ERROR storage error: .*")).contains(cause);
    }

    private static void assertStopsWithFailure(Child daemon, String cause) throws IOException {
        daemon.signal("TERM");
        Outcome stopped = daemon.finish();
        assertThat(stopped.status()).isEqualTo(1);
        assertThat(stopped.err()).containsPattern("did not stop cleanly: .*" + cause);
    }
}
