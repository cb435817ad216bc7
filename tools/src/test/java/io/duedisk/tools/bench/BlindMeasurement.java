package io.duedisk.tools.bench;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import io.duedisk.tools.support.RandomDrive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The figures of docs/measure.md: random emulated drives are measured over NBD, and their capacities predicted. */
final class BlindMeasurement {
    /** The fit was developed on lower seeds. */
    private static final int FIRST_SEED = Integer.getInteger("measure.seed", 111);

    private static final int DRIVES = Integer.getInteger("measure.drives", 6);

    /** Keeps the drives' sequential tests apart, which would otherwise compete for the host. */
    private static final Duration STAGGER = Duration.ofSeconds(4);

    private static final List<String> LOADS = List.of(
            "--request-size 4KiB --deadline 100ms",
            "--request-size 4KiB --deadline 400ms",
            "--request-size 1MiB --deadline 200ms");

    private BlindMeasurement() {}

    static void run(Report report) throws IOException, InterruptedException {
        measureAll();
        for (int seed = FIRST_SEED; seed < FIRST_SEED + DRIVES; seed++) {
            for (String load : LOADS) {
                double truth = capacity(file(seed, "true.disk"), load);
                double predicted = capacity(file(seed, "fitted.disk"), load);
                report.atMost(
                        "drive " + seed + ", " + load + ": " + Numbers.format(predicted, 1) + "; % from "
                                + Numbers.format(truth, 1),
                        Math.abs(100 * predicted / truth - 100),
                        8);
            }
        }
    }

    private static void measureAll() throws IOException, InterruptedException {
        List<Child> daemons = new ArrayList<>();
        List<Child> measurements = new ArrayList<>();
        try {
            for (int seed = FIRST_SEED; seed < FIRST_SEED + DRIVES; seed++) {
                Path truth = Files.writeString(file(seed, "true.disk"), RandomDrive.profile(seed));
                daemons.add(Packaged.up("--nbd-port 0 --policy none --disk " + truth));
                daemons.get(daemons.size() - 1).nbd();
            }
            for (int i = 0; i < DRIVES; i++) {
                measurements.add(
                        Packaged.start("measure nbd://" + daemons.get(i).nbd() + " --out "
                                + file(FIRST_SEED + i, "fitted.disk") + " --save " + file(FIRST_SEED + i, "fio.json")));
                Thread.sleep(STAGGER.toMillis());
            }
            for (Child measurement : measurements) {
                measurement.finish(Duration.ofMinutes(6)).succeeded();
            }
        } finally {
            measurements.addAll(daemons);
            for (Child child : measurements) {
                child.close();
            }
        }
    }

    private static Path file(int seed, String kind) {
        return Path.of("target/drive-" + seed + "-" + kind);
    }

    private static double capacity(Path profile, String load) {
        return Outcome.of("capacity --json --policy none --disk " + profile + " " + load)
                .succeeded()
                .json()
                .requiredAt("/0/rate")
                .asDouble();
    }
}
