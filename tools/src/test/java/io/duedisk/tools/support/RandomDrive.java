package io.duedisk.tools.support;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Profiles of plausible drives. Their zones and seek curves have other shapes than those that a fit can write. */
public final class RandomDrive {
    private static final int ZONES = 12;

    private RandomDrive() {}

    public static String profile(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int rpm = oneOf(random, 5400, 5900, 7200, 7200, 10_000, 15_000);
        int cylinders = ZONES * random.nextInt(8000, 40_000);
        double outerSectors = random.nextDouble(110e6, 280e6) * 60 / rpm / 512;
        double fall = random.nextDouble(0.35, 0.55);
        double bulge = random.nextDouble(1, 1.5);
        String zones = IntStream.range(0, ZONES)
                .mapToObj(zone -> cylinders / ZONES + "x"
                        + Math.round(outerSectors * (1 - fall * Math.pow(zone / (ZONES - 1.0), bulge))))
                .collect(joining(" "));
        double settle = random.nextDouble(0.3, 1.6) * 7200 / rpm;
        double stroke = random.nextDouble(12, 20) * 7200 / rpm;
        double coasting = random.nextDouble(0, 0.6);
        String seeks = DoubleStream.of(0, 0.001, 0.004, 0.015, 0.04, 0.1, 0.2, 0.35, 0.5, 0.75, 1)
                .mapToObj(share -> String.format(
                        Locale.ROOT,
                        "%d:%.2f",
                        Math.max(1, Math.round(share * cylinders)),
                        settle + stroke * ((1 - coasting) * Math.sqrt(share) + coasting * share)))
                .collect(joining(" "));
        return String.format(
                Locale.ROOT,
                """
                rpm = %d
                heads = %d
                zones = %s
                seek-ms = %s
                overhead-ms = %.2f
                hit-overhead-ms = 0.05
                min-position-ms = %.2f
                bus-mb-per-s = %d
                read-ahead-sectors = %d
                queue-depth = %d
                committed-commands = %d
                ageing-ms = %d
                age-limit-ms = %d
                """,
                rpm,
                random.nextInt(2, 19),
                zones,
                seeks,
                random.nextDouble(0.1, 0.5),
                settle,
                oneOf(random, 300, 600),
                oneOf(random, 512, 2048, 4096),
                oneOf(random, 8, 16, 32, 32, 32, 64, 128),
                oneOf(random, 0, 0, 0, 1, 2, 4),
                random.nextBoolean() ? 0 : random.nextInt(2, 20),
                Math.round(150 * Math.pow(12, random.nextDouble())));
    }

    private static int oneOf(SplittableRandom random, int... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
