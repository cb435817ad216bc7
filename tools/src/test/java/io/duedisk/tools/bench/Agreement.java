package io.duedisk.tools.bench;

import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Web;
import java.io.IOException;

/** The same 3,000 requests through the real processes and through the simulator. */
final class Agreement {
    private Agreement() {}

    static void run(Report report) throws IOException {
        double gap = 1.5;
        report.atMost("  the difference", compare(report, "fd-scan", 36, 0), gap);
        report.atMost("  the difference", compare(report, "sstf", 36, 0), gap);
        report.atMost("  the difference", compare(report, "fd-scan", 20, 16), gap);
    }

    /** The best and the worst policy. */
    static void extremes(Report report) throws IOException {
        report.figure("  the difference", compare(report, "lookahead", 36, 0));
        // So near saturation, FCFS magnifies every microsecond of overhead.
        report.figure("  the difference", compare(report, "fcfs", 36, 0));
    }

    private static double compare(Report report, String policy, int readRate, int writeRate) throws IOException {
        String settings = "--policy " + policy + " --expected-write-rate " + writeRate;
        String workload = " --json --requests 3000 --seed 1 --read-rate " + readRate + " --write-rate " + writeRate;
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
