package io.duedisk.tools.bench;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Latencies;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Slack;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Lookahead's misses against the fewest of SSTF, SCAN and FD-SCAN, up to the most load that SSTF sustains. Its weights
 * were chosen on other loads and seeds.
 */
final class Saturation {
    private static final double MOST_RATIO = 1.05;
    private static final int SEEDS = 4;
    private static final int REQUESTS = 5000;

    /** Fewer misses than this, in percent, make a ratio that is all chance, so both sides count as at least this. */
    private static final double FEWEST_MISSES = 0.1;

    private static final List<String> POLICIES = List.of("lookahead", "sstf", "scan", "fd-scan");
    private static final List<Integer> MAX_WAITS_S = List.of(1, 2, 5);
    private static final List<Double> WRITE_SHARES = List.of(0.0, 0.2, 0.5);

    /** As shares of what the disk would serve if it never had to seek. */
    private static final List<Double> LOADS = List.of(0.4, 0.52, 0.62, 0.7, 0.79, 0.86);

    private static final List<Drive> DRIVES = List.of(
            new Drive("paper", PaperMechanics.DEFAULT),
            new Drive("slow", new PaperMechanics(new DiskModel(500, 65_536, 1_200_000, 24_000_000))),
            new Drive("fast", new PaperMechanics(new DiskModel(100_000, 1 << 20, 30_000, 5_000_000))),
            new Drive("nearline-8tb", Profiles.load("nearline-8tb")));

    private static final List<Patience> SLACKS = List.of(new Patience(1, 3), new Patience(5, 5), new Patience(3, 20));

    private record Drive(String name, Mechanics model) {}

    /** A range of slack, in the disk's average accesses. */
    private record Patience(double least, double most) {
        Deadlines on(Mechanics disk) {
            return new Deadlines(
                    new Slack((long) (least * disk.averageNanos()), (long) (most * disk.averageNanos())).on(disk));
        }

        String label() {
            return Numbers.format(least) + (least == most ? "" : " to " + Numbers.format(most));
        }
    }

    private record Point(String name, double missed, double rivalsMissed, double tailRatio) {
        double ratio() {
            return Math.max(FEWEST_MISSES, missed) / Math.max(FEWEST_MISSES, rivalsMissed);
        }
    }

    private Saturation() {}

    static void run(Report report) {
        List<Point> all = new ArrayList<>();
        for (Drive drive : DRIVES) {
            for (Patience slack : SLACKS) {
                for (int maxWaitS : MAX_WAITS_S) {
                    List<Point> points = sweep(drive, slack, maxWaitS);
                    String name = "%s disk, slack %s, max-wait %ds, %d loads: mean ratio %.2f, highest"
                            .formatted(drive.name, slack.label(), maxWaitS, points.size(), meanRatio(points));
                    report.atMost(
                            name,
                            points.stream().mapToDouble(Point::ratio).max().orElseThrow(),
                            MOST_RATIO);
                    all.addAll(points);
                }
            }
        }
        all.stream()
                .filter(point -> point.ratio() > MOST_RATIO)
                .forEach(point -> report.figure(
                        "lost: %s: %.2f%% against %.2f%%".formatted(point.name, point.missed, point.rivalsMissed),
                        point.ratio()));
        report.figure("geometric mean of all " + all.size() + " ratios", meanRatio(all));
        report.figure(
                "the longest p99 latency, in max-waits",
                all.stream().mapToDouble(Point::tailRatio).max().orElseThrow());
    }

    private static List<Point> sweep(Drive drive, Patience slack, int maxWaitS) {
        List<Point> points = new ArrayList<>();
        for (double writeShare : WRITE_SHARES) {
            for (double load : LOADS) {
                double rate = load * 1e9 / drive.model.layout().diskConstantNanos();
                Workload workload = new PoissonWorkload(
                        drive.model, rate * (1 - writeShare), rate * writeShare, 4096, slack.on(drive.model), REQUESTS);
                List<Result> results = simulate(workload, maxWaitS);
                if (tailRatio(results.get(POLICIES.indexOf("sstf")), maxWaitS) > 2) {
                    break; // SSTF has fallen behind.
                }
                points.add(new Point(
                        "%s disk, %.0f a second, %.0f%% writes, slack %s, max-wait %ds"
                                .formatted(drive.name, rate, 100 * writeShare, slack.label(), maxWaitS),
                        results.get(0).mean(Measure.MISSED),
                        results.stream()
                                .skip(1)
                                .mapToDouble(rival -> rival.mean(Measure.MISSED))
                                .min()
                                .orElseThrow(),
                        tailRatio(results.get(0), maxWaitS)));
            }
        }
        return points;
    }

    private static List<Result> simulate(Workload workload, int maxWaitS) {
        return new Sweep(401, SEEDS)
                .run(POLICIES.stream()
                        .map(policy -> Settings.DEFAULT.with(Map.of("policy", policy, "max-wait", maxWaitS + "s")))
                        .map(settings -> new Scenario(settings, workload, false))
                        .toList());
    }

    private static double tailRatio(Result result, int maxWaitS) {
        Latencies.Summary latencies = result.latencies();
        return Math.max(latencies.of(Op.READ).p99(), latencies.of(Op.WRITE).p99()) / (1e3 * maxWaitS);
    }

    private static double meanRatio(List<Point> points) {
        return Math.exp(points.stream()
                .mapToDouble(point -> Math.log(point.ratio()))
                .average()
                .orElseThrow());
    }
}
