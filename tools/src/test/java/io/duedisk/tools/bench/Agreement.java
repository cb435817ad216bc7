package io.duedisk.tools.bench;

import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Web;
import java.io.IOException;

/** The same requests through the real processes and through the simulator. */
final class Agreement {
    private static final double GAP = 1.5;

    private Agreement() {}

    static void run(Report report) throws IOException {
        report.atMost("  the difference", compare(report, "fd-scan", 36, 0), GAP);
        report.atMost("  the difference", compare(report, "sstf", 36, 0), GAP);
        report.atMost("  the difference", compare(report, "fd-scan", 20, 16), GAP);
    }

    /** The platter's angle at the start differs between the two, so they agree only as samples do, and need more requests. */
    static void onARotatingDrive(Report report) throws IOException {
        String disk = "--disk nearline-8tb";
        String load = "--requests 6000 --deadline 100ms";
        report.atMost("  the difference", compare(report, "satf", 120, 0, disk, load), GAP);
        report.atMost("  the difference", compare(report, "fd-scan", 70, 25, disk, load), GAP);
    }

    /** Linux's schedulers, which keep 32 commands in the drive and leave its write cache on. */
    static void overTheDrivesQueue(Report report) throws IOException {
        String disk = "--disk nearline-8tb";
        String load = "--requests 10000 --deadline 100ms";
        report.atMost("  the difference", compare(report, "none", 120, 0, disk, load), GAP);
        report.atMost("  the difference", compare(report, "mq-deadline", 70, 25, disk, load), GAP);
    }

    /** The best and the worst policy. */
    static void extremes(Report report) throws IOException {
        report.figure("  the difference", compare(report, "lookahead", 36, 0));
        // So near saturation, FCFS magnifies every microsecond of overhead.
        report.figure("  the difference", compare(report, "fcfs", 36, 0));
    }

    private static double compare(Report report, String policy, int readRate, int writeRate) throws IOException {
        return compare(report, policy, readRate, writeRate, "--disk paper", "--requests 3000");
    }

    private static double compare(Report report, String policy, int readRate, int writeRate, String disk, String load)
            throws IOException {
        String settings = disk + " --policy " + policy + " --expected-write-rate " + writeRate;
        String workload = " --json --seed 1 --read-rate " + readRate + " --write-rate " + writeRate + " " + load;
        double simulated = Packaged.run("simulate --seeds 1 " + settings + workload)
                .json()
                .get(0)
                .path("missed_pct")
                .asDouble();
        try (Child up = Packaged.up(settings)) {
            double live = Packaged.run("load --daemon 127.0.0.1:" + up.port() + workload)
                    .json()
                    .path("missed_pct")
                    .asDouble();
            report.figure(policy + " at " + readRate + " + " + writeRate + "/s: % missed live", live);
            report.figure("  simulated", simulated);
            report.figure(
                    "  % of live decisions within 50 us",
                    100
                            * Web.metric(up.http(), "duedisk_decision_time_seconds_bucket\\{.*le=\"5.0E-5\"}")
                            / Web.metric(up.http(), "duedisk_decision_time_seconds_count"));
            return Math.abs(live - simulated);
        }
    }
}
