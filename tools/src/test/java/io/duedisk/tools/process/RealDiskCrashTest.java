package io.duedisk.tools.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.duedisk.client.DiskClient;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.LoopDevice;
import io.duedisk.tools.support.Outcome;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real processes over a loop device, which are killed, and given the wrong device. */
@Tag("long")
@EnabledOnOs(OS.LINUX)
class RealDiskCrashTest {
    private static final int SIZE = 8 << 20;

    /** No multiple of a sector, so neighbours share one. */
    private static final int CHUNK = 30_011;

    private static final int CHUNKS_AT_ONCE = 24;

    @TempDir
    Path folder;

    private final int emulatorPort = Web.freePort();
    private final List<Child> children = new ArrayList<>();

    @AfterEach
    void stop() throws IOException {
        for (Child child : children) {
            child.close();
        }
    }

    /** An acknowledged chunk is never sent again, so a lost one would stay lost. */
    @Test
    void aFileSystemSurvivesBeingCopiedThroughKills() throws IOException {
        Random random = new Random(1);
        Path files = Files.createDirectory(folder.resolve("files"));
        for (int i = 0; i < 40; i++) {
            Files.write(files.resolve("file" + i), randomBytes(random, random.nextInt(200_000)));
        }
        Path source = Files.write(folder.resolve("source"), new byte[SIZE]);
        Child.run("mkfs.ext4", "-q", "-d", files.toString(), source.toString());
        byte[] image = Files.readAllBytes(source);
        int kills = Integer.getInteger("crash.rounds", 2);
        try (LoopDevice device = new LoopDevice(Files.write(folder.resolve("target"), randomBytes(random, SIZE)))) {
            Child emulator = emulator(device.path());
            Child daemon = daemon();
            for (int part = 0; part <= kills; part++) {
                try (DiskClient client = connect(daemon)) {
                    int start = (int) ((long) SIZE * part / (kills + 1));
                    int end = (int) ((long) SIZE * (part + 1) / (kills + 1));
                    copy(client, image, start, end - CHUNK);
                    if (part == kills) {
                        copy(client, image, end - CHUNK, end);
                        client.flush().join();
                        break;
                    }
                    // So that the kill is sure to find an acknowledged write that the disk lacks.
                    emulator.signal("STOP");
                    copy(client, image, end - CHUNK, end);
                    if (part % 2 == 0) {
                        daemon.kill();
                        emulator.signal("CONT");
                        daemon = daemon();
                        daemon.awaitOutput("recovered \\d+ acknowledged writes");
                    } else {
                        emulator.kill();
                        emulator = emulator(device.path());
                    }
                }
            }
            stop();
            Child.run("e2fsck", "-f", "-n", device.path().toString());
            Path copied = Files.createDirectory(folder.resolve("copied"));
            Child.run("debugfs", "-R", "rdump / " + copied, device.path().toString());
            Child.run("diff", "--recursive", "--exclude=lost+found", files.toString(), copied.toString());
        }
        assertThat(folder.resolve("target")).hasBinaryContent(image);
    }

    private static void copy(DiskClient client, byte[] image, int start, int end) {
        Queue<CompletableFuture<?>> unanswered = new ArrayDeque<>();
        for (int at = start; at < end; at += CHUNK) {
            unanswered.add(client.write(at, Arrays.copyOfRange(image, at, Math.min(end, at + CHUNK))));
            if (unanswered.size() == CHUNKS_AT_ONCE) {
                unanswered.remove().join();
            }
        }
        unanswered.forEach(CompletableFuture::join);
    }

    @Test
    void bufferedWritesWaitForTheirOwnDevice() throws IOException {
        Path own = Files.write(folder.resolve("own"), new byte[1 << 20]);
        Path other = Files.write(folder.resolve("other"), new byte[1 << 20]);
        try (LoopDevice device = new LoopDevice(own)) {
            Child emulator = emulator(device.path());
            try (DiskClient client = connect(daemon())) {
                emulator.kill();
                client.write(0, new byte[] {7}).join();
            }
            stop();
        }
        Child daemon = daemon();
        // It usually has the same number as the last.
        try (LoopDevice device = new LoopDevice(other);
                Child emulator = emulator(device.path())) {
            daemon.awaitOutput("holds 1 acknowledged writes for disk");
        }
        try (Child emulator = start("emulator --port " + emulatorPort + " --real-disk " + own)) {
            daemon.awaitOutput("holds 1 acknowledged writes, but the disk is read-only");
        }
        try (LoopDevice device = new LoopDevice(own);
                Child emulator = emulator(device.path());
                DiskClient client = connect(daemon)) {
            client.flush().join();
        }
        assertThat(other).hasBinaryContent(new byte[1 << 20]);
        assertThat(Files.readAllBytes(own)).startsWith(7);
    }

    @Test
    void aMountedDeviceAndItsFileCannotBeWritten() throws IOException {
        Path file = Files.write(folder.resolve("disk"), new byte[SIZE]);
        Path mount = Files.createDirectory(folder.resolve("mount"));
        Child.run("mkfs.ext4", "-q", file.toString());
        try (LoopDevice device = new LoopDevice(file);
                Child mounting = new Child(
                        Map.of(), List.of(Child.require("mount"), device.path().toString(), mount.toString()))) {
            assumeTrue(mounting.finish().status() == 0, "this machine does not let a test mount");
            try {
                assertThat(refusalOf(device.path())).contains("is in use", "mounted");
                assertThat(refusalOf(file)).contains("is in use behind " + device.path());
            } finally {
                Child.run("umount", mount.toString());
            }
        }
    }

    private String refusalOf(Path disk) throws IOException {
        Outcome outcome =
                start("emulator --port 0 --writable --real-disk " + disk).finish();
        assertThat(outcome.status()).isEqualTo(1);
        return outcome.err();
    }

    private Child emulator(Path disk) throws IOException {
        return start("emulator --port " + emulatorPort + " --writable --real-disk " + disk);
    }

    private Child daemon() throws IOException {
        return start(
                "daemon --port 0 --http-port 0 --policy paced-edf --buffer-size 30 --emulator-timeout 60s --emulator 127.0.0.1:"
                        + emulatorPort + " --data " + folder.resolve("data"));
    }

    private Child start(String line) throws IOException {
        children.add(
                Child.duedisk(Map.of("XDG_STATE_HOME", folder.resolve("state").toString()), line));
        return children.get(children.size() - 1);
    }

    private static DiskClient connect(Child daemon) throws IOException {
        Web.awaitStatus(daemon.http(), "/health", 200);
        return DiskClient.connect(Endpoint.LOOPBACK, daemon.port());
    }

    private static byte[] randomBytes(Random random, int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }
}
