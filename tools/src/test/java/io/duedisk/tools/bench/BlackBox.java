package io.duedisk.tools.bench;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.LoopDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * {@code --real-disk} over a block device with a hard drive's timing, which the daemon knows only by its profile: an emulated
 * drive under {@code none}, behind nbdfuse and a loop device. It needs root.
 */
final class BlackBox {
    private static final String DRIVE = "--disk nearline-8tb";
    private static final String RATE = System.getProperty("rate", "45");
    private static final String SECONDS = System.getProperty("seconds", "60");

    private static final String JOB = """
            [global]
            ioengine=libaio
            direct=1
            rw=randread
            bs=4k
            time_based
            runtime=%s
            [timed]
            rate_iops=%s
            rate_process=poisson
            iodepth=64
            [greedy]
            iodepth=8
            """.formatted(SECONDS, RATE);

    private BlackBox() {}

    static void run(Report report) throws IOException {
        if (!Files.isWritable(Path.of("/dev/fuse")) || !Files.isWritable(Path.of("/dev/loop-control"))) {
            System.out.println("skipped: it needs root, FUSE and a loop device");
            return;
        }
        Path folder = Files.createTempDirectory(Path.of("target"), "black-box").toAbsolutePath();
        Path job = Files.writeString(folder.resolve("job.fio"), JOB);
        Path mount = Files.createDirectory(folder.resolve("mount"));
        try (Child drive = Packaged.up(DRIVE + " --policy none --nbd-port 0");
                Child fuse = new Child(
                        Map.of(),
                        List.of(
                                Child.require("nbdfuse"),
                                "-C",
                                "16",
                                mount.toString(),
                                "nbd://" + drive.nbd() + "/none"))) {
            await().atMost(Child.PATIENCE).until(() -> Files.exists(mount.resolve("nbd")));
            try (LoopDevice device = new LoopDevice(mount.resolve("nbd"), "--direct-io=on", "--read-only")) {
                report.atLeast("none: % of the timed reads missed", missedPercent("none", device, job, report), 20);
                report.atMost(
                        "paced-edf: % of the timed reads missed", missedPercent("paced-edf", device, job, report), 1);
            } finally {
                Child.run("umount", "--lazy", mount.toString());
            }
        }
    }

    private static double missedPercent(String policy, LoopDevice device, Path job, Report report) throws IOException {
        try (Child up = Packaged.up(DRIVE + " --real-disk " + device.path() + " --policy " + policy)) {
            JsonNode run = Packaged.run("load --json --deadline timed=100ms --deadline greedy=none --job " + job
                            + " --daemon 127.0.0.1:" + up.port())
                    .json();
            // A stall of the host counts as misses, and shows here.
            report.figure(
                    policy + ": the generator's lag in ms, p99",
                    run.requiredAt("/generator_lag_ms/p99").asDouble());
            JsonNode classes = run.path("classes");
            classes.forEach(each -> report.figure(
                    policy + ": " + each.path("name").asText() + " reads a second",
                    each.path("iops").asDouble()));
            return classes.valueStream()
                    .filter(each -> each.path("name").asText().equals("timed"))
                    .mapToDouble(each -> each.required("missed_pct").asDouble())
                    .findAny()
                    .orElseThrow();
        }
    }
}
