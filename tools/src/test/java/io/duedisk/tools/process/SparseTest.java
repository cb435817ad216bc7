package io.duedisk.tools.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.ScriptedEmulator;
import io.duedisk.tools.support.Web;
import io.duedisk.wire.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Holes, through the real qemu-img and nbdinfo. */
@EnabledOnOs(OS.LINUX)
class SparseTest {
    private static final long MIB = 1 << 20;

    @TempDir
    Path folder;

    @Test
    void aNearlyEmptyImageCostsOnlyItsData() throws IOException {
        String source = folder.resolve("source.img").toString();
        Child.run("qemu-img", "create", "-q", "-f", "raw", source, "250M");
        qemuIo(source, "write -P 1 7M 1M", "write -P 2 200M 1M");
        Path data = folder.resolve("data");
        try (Child up = Child.duedisk("up --port 0 --http-port 0 --emulator-port 0 --nbd-port 0 --data " + data)) {
            String uri = "nbd://" + up.nbd();
            qemuIo(uri, "write -P 9 100M 512k");
            Child.run("qemu-img", "convert", "-n", "-O", "raw", source, uri);

            assertThat(Web.metric(up.http(), "duedisk_disk_busy_seconds_total")).isLessThan(1);
            assertThat(Child.run("du", "-k", data.resolve("disk.img").toString())
                            .out())
                    .matches("(?s)20\\d\\d\\s.*");
            Child.run("qemu-img", "compare", source, uri);
            assertThat(dataIn(uri)).containsExactly(7 * MIB + "+" + MIB, 200 * MIB + "+" + MIB);

            qemuIo(uri, "write -z 20M 3M", "discard 7M 1M", "write -z -u 200M 512k", "read -P 0 200M 512k");
            assertThat(dataIn(uri)).containsExactly(20 * MIB + "+" + 3 * MIB, 200 * MIB + MIB / 2 + "+" + MIB / 2);
        }
    }

    @Test
    void anEmulatorOfVersionOneIsSentRealZeroesAndShowsNoHoles() throws IOException {
        try (ScriptedEmulator emulator = new ScriptedEmulator();
                Child daemon =
                        Child.duedisk("daemon --port 0 --http-port 0 --nbd-port 0 --emulator " + emulator.endpoint())) {
            Web.awaitStatus(daemon.http(), "/health", 200);
            qemuIo("nbd://" + daemon.nbd(), "write -z -u 128k 512k");
            assertThat(emulator.calls())
                    .filteredOn(Message.DiskWrite.class::isInstance)
                    .map(call -> ((Message.DiskWrite) call).offset() / 1024 + "+"
                            + ((Message.DiskWrite) call).data().length / 1024)
                    .containsExactly("128+128", "256+256", "512+128");
            assertThat(dataIn("nbd://" + daemon.nbd())).containsExactly("0+" + 250 * MIB);
        }
    }

    private static void qemuIo(String image, String... commands) throws IOException {
        Stream<String> each = Stream.of(commands).flatMap(command -> Stream.of("-c", command));
        Child.run(
                "qemu-io",
                Stream.concat(Stream.of("-f", "raw", "-d", "unmap", image), each)
                        .toArray(String[]::new));
    }

    private static List<String> dataIn(String uri) throws IOException {
        return Child.run("nbdinfo", "--map", uri)
                .out()
                .lines()
                .map(line -> line.strip().split(" +"))
                .filter(extent -> extent[3].equals("data"))
                .map(extent -> extent[0] + "+" + extent[1])
                .toList();
    }
}
