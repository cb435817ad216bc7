package io.duedisk.tools.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Fio;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The figures of docs/drives.md: the model in the simulator and under the real fio, beside measured drives. */
final class RealDrive {
    private static final String EIGHT = "--disk nearline-8tb";
    private static final String TWENTY_TWO = "--disk nearline-22tb";
    private static final String LARGE_READS = "rw=randread bs=128k iodepth=";
    private static final String WRITES = "rw=randwrite bs=4k ramp_time=60 ";
    private static final String READER = " [reader] rw=randread bs=4k ramp_time=60 iodepth=";
    private static final String P50 = "/read_latency_ms/p50";
    private static final String P99 = "/read_latency_ms/p99";
    private static final String FLUSH = "/flush_latency_ms/p50";

    /** Depth and IOPS. */
    private static final int[][] EIGHT_READS = {{1, 85}, {2, 88}, {4, 114}, {8, 140}, {16, 168}, {32, 203}};

    /** Depth, IOPS and p99. */
    private static final int[][] TWENTY_TWO_READS = {
        {1, 82, 20}, {2, 88, 40}, {4, 97, 65}, {8, 115, 110}, {16, 141, 185}, {24, 154, 255}, {32, 165, 323}
    };

    /** Depth, and the p99 of reads with a limit of 50 ms and of the rest. */
    private static final int[][] ONE_LIMIT = {{4, 55, 68}, {8, 59, 132}, {16, 61, 236}, {32, 69, 435}};

    private final Report report;

    private RealDrive(Report report) {
        this.report = report;
    }

    static void run(Report report) throws IOException {
        RealDrive bench = new RealDrive(report);
        bench.reads();
        bench.hints();
        bench.writes();
        bench.flushesWithNoLog();
        for (String policy : List.of("none", "mq-deadline")) {
            bench.live(policy);
        }
    }

    private void reads() throws IOException {
        for (int[] row : EIGHT_READS) {
            compare(
                    "8tb, depth " + row[0],
                    simulate(EIGHT, "rw=randread bs=4k iodepth=" + row[0]),
                    "/0/iops",
                    row[1],
                    8);
        }
        compare("8tb, MB/s outside", simulate(EIGHT, "rw=read bs=1m size=4g"), "/0/mb_per_s", 265, 3);
        compare("8tb, MB/s inside", simulate(EIGHT, "rw=read bs=1m size=4g offset=7440g"), "/0/mb_per_s", 128, 3);
        for (int[] row : TWENTY_TWO_READS) {
            JsonNode classes = simulate(TWENTY_TWO, LARGE_READS + row[0]);
            compare("22tb, depth " + row[0], classes, "/0/iops", row[1], 10);
            compare("  p99", classes, "/0" + P99, row[2], 25);
        }
    }

    private void hints() throws IOException {
        for (int[] row : ONE_LIMIT) {
            JsonNode classes = simulate(
                    TWENTY_TWO + " --hints cdl --deadline job-be=50ms",
                    LARGE_READS + row[0] + " cmdprio_percentage=20 cmdprio_class=2");
            compare("a limit of 50 ms, depth " + row[0] + ", p99", classes, "/1" + P99, row[1], 25);
            compare("  p99 of the rest", classes, "/0" + P99, row[2], 25);
            if (row[0] == 32) {
                compare("  IOPS", iops(classes), 154, 12);
                compare("  p50", classes, "/1" + P50, 30, 25);
                compare("  p50 of the rest", classes, "/0" + P50, 266, 25);
            }
        }
        JsonNode classes = simulate(EIGHT + " --hints ncq-priority", LARGE_READS + "24 cmdprio_percentage=10");
        compare("NCQ priority, IOPS", iops(classes), 152, 12);
        compare("  p50", classes, "/1" + P50, 25, 30);
        compare("  p99", classes, "/1" + P99, 40, 30);
        compare("  p50 of the rest", classes, "/0" + P50, 126, 30);
        compare("  p99 of the rest", classes, "/0" + P99, 659, 30);
    }

    private void writes() throws IOException {
        writes("a burst", "ramp_time=0 runtime=2", "/0/iops", 2000);
        writes("60 s from idle", "ramp_time=0 runtime=60", "/0/iops", 518);
        writes("sustained", "iodepth=1", "/0/iops", 460);
        writes("  at depth 32", "iodepth=32", "/0/iops", 455);
        writes("  over 100 GiB", "size=100g", "/0/iops", 727);
        writes("  over 1 GiB", "size=1g", "/0/iops", 1104);
        writes("  of 16 KiB", "bs=16k", "/0/iops", 448);
        writes("  of 64 KiB", "bs=64k", "/0/iops", 283);
        writes("  of 1 MiB", "bs=1m", "/0/iops", 95);
        writes("ms a flush, after each write", "fsync=1", "/0" + FLUSH, 10);
        writes("  after 8", "fsync=8", "/0" + FLUSH, 11.5);
        writes("  after 64", "fsync=64", "/0" + FLUSH, 16);
        writes("  writes a second then", "fsync=64", "/0/iops", 404);
        writes("reads beside a flushing writer", "fsync=1" + READER + 1, "/1/iops", 44);
        writes("reads beside a random writer", READER + 4, "/1/iops", 31);
        writes("  writes", READER + 4, "/0/iops", 315);
        writes("reads beside a sequential writer", "rw=write bs=1m iodepth=4" + READER + 1, "/1/iops", 11);
        writes("  MB/s written", "rw=write bs=1m iodepth=4" + READER + 1, "/0/mb_per_s", 201);
    }

    private void writes(String what, String job, String pointer, double measured) throws IOException {
        compare(what, simulate(EIGHT, WRITES + job), pointer, measured, 20);
    }

    /** A Seagate ST2000DM006, from its reads alone. */
    private void flushesWithNoLog() throws IOException {
        Path profile = Files.writeString(Path.of("target/bench.disk"), """
                capacity = 2 TB
                rpm = 7200
                outer-mb-per-s = 190
                inner-mb-per-s = 95
                random-reads-per-s = 57
                flush-log-ms = 0
                """);
        compare(
                "ms a flush with no log, after 8",
                simulate("--disk " + profile, WRITES + "fsync=8"),
                "/0" + FLUSH,
                127,
                20);
        compare("  after 64", simulate("--disk " + profile, WRITES + "fsync=64"), "/0" + FLUSH, 630, 20);
    }

    private void live(String policy) throws IOException {
        try (Child up = Packaged.up("--nbd-port 0 --policy " + policy + " " + EIGHT)) {
            for (int[] row : EIGHT_READS) {
                JsonNode job = fio(up, "rw=randread bs=4k ramp_time=1 runtime=12 iodepth=" + row[0]);
                compare("live, " + policy + ", 8tb, depth " + row[0], job, "/read/iops", row[1], 8);
            }
            JsonNode outside = fio(up, "rw=read bs=1m size=4g ramp_time=1 runtime=3");
            compare("  MB/s outside", outside.at("/read/bw_bytes").asDouble() / 1e6, 265, 15);
            compare(
                    "  sustained writes",
                    fio(up, "rw=randwrite bs=4k ramp_time=10 runtime=15"),
                    "/write/iops",
                    460,
                    20);
        }
        if (policy.equals("none")) {
            try (Child up = Packaged.up("--nbd-port 0 --policy none " + TWENTY_TWO)) {
                for (int[] row : TWENTY_TWO_READS) {
                    JsonNode job = fio(up, "ramp_time=1 runtime=12 " + LARGE_READS + row[0]);
                    compare("live, 22tb, depth " + row[0], job, "/read/iops", row[1], 10);
                    compare(
                            "  p99",
                            job.at("/read/clat_ns/percentile/99.000000").asDouble() / 1e6,
                            row[2],
                            25);
                }
            }
        }
    }

    private void compare(String what, JsonNode results, String pointer, double measured, double percent) {
        compare(what, results.requiredAt(pointer).asDouble(), measured, percent);
    }

    private void compare(String what, double found, double measured, double percent) {
        report.atMost(
                what + ": " + Numbers.format(found, 1) + "; % from " + Numbers.format(measured),
                Math.abs(100 * found / measured - 100),
                percent);
    }

    private static double iops(JsonNode classes) {
        return classes.at("/0/iops").asDouble() + classes.at("/1/iops").asDouble();
    }

    /** The random seed differs between jobs, so that none reads what the last one left in the drive's cache. */
    private static JsonNode fio(Child up, String job) throws IOException {
        String options = job + " time_based norandommap randseed=" + Math.abs((long) job.hashCode());
        return Fio.run(
                "nbd://" + up.nbd() + "/none",
                Stream.of(options.split(" ")).map(option -> "--" + option).toArray(String[]::new));
    }

    /** The results by class, over 120 s unless the job says otherwise. */
    private static JsonNode simulate(String options, String job) throws IOException {
        String text = "[global] ioengine=libaio direct=1 norandommap time_based runtime=120 [job] " + job;
        Path file = Files.writeString(Path.of("target/bench.fio"), text.replace(' ', '\n'));
        return Outcome.of("simulate --json --policy none --seeds 5 " + options + " --job " + file)
                .succeeded()
                .json()
                .at("/0/classes");
    }
}
