package io.duedisk.tools.simulate;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.support.ReferenceWorkload;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Arrivals;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Slack;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Lookahead against FD-SCAN, in virtual time. */
class LookaheadQualityTest {
    private static final DiskModel PAPER = DiskModel.PAPER;

    /** A workload with each request changed. */
    private record Reshaped(Workload base, BiFunction<Arrival, SplittableRandom, Arrival> change) implements Workload {
        @Override
        public Traffic open(long seed) {
            Arrivals arrivals = base.open(seed);
            SplittableRandom random = new SplittableRandom(~seed);
            return Traffic.openLoop(() -> Optional.ofNullable(arrivals.next())
                    .map(arrival -> change.apply(arrival, random))
                    .orElse(null));
        }

        @Override
        public Workload scaled(double factor) {
            return new Reshaped(base.scaled(factor), change);
        }

        @Override
        public Workload limited(long requests, long durationNanos) {
            return new Reshaped(base.limited(requests, durationNanos), change);
        }

        @Override
        public Mechanics mechanics() {
            return base.mechanics();
        }

        @Override
        public double readRate() {
            return base.readRate();
        }

        @Override
        public double writeRate() {
            return base.writeRate();
        }

        @Override
        public boolean hasWrites() {
            return base.hasWrites();
        }

        @Override
        public long requests() {
            return base.requests();
        }

        @Override
        public String label() {
            return base.label();
        }
    }

    @Test
    void missesFarFewerOnThePapersWorkloads() {
        double[] ratios = ReferenceWorkload.EIGHT.stream()
                .mapToDouble(reference -> ratio(reference.workload(), reference.bufferSize()))
                .toArray();
        assertThat(DoubleStream.of(ratios).max().orElseThrow()).isLessThanOrEqualTo(0.73);
        assertThat(Math.exp(DoubleStream.of(ratios).map(Math::log).average().orElseThrow()))
                .isLessThanOrEqualTo(0.60);
    }

    @ParameterizedTest
    @CsvSource({"40, 0", "30, 10"})
    void itsMissesAreLessLateThanThoseOfAPlainSearch(int readRate, int writeRate) {
        Workload workload = paper(readRate, writeRate);
        assertThat(run("lookahead", workload, 10, "off").mean(Measure.TARDINESS))
                .isLessThan(0.8 * PlainSearch.meanLatenessMs(workload, 20));
    }

    @Test
    void keepsMostOfItsGainUnderAShortMaxWait() {
        Result bounded = run("lookahead", paper(40, 0), 10, "1s");
        assertThat(bounded.mean(Measure.MISSED))
                .isLessThanOrEqualTo(
                        0.75 * run("fd-scan", paper(40, 0), 10, "off").mean(Measure.MISSED));
        assertThat(bounded.maxTardyMs()).isLessThanOrEqualTo(1500);
    }

    @ParameterizedTest
    @CsvSource({"50, 0, 10, 100, 5s", "46, 0, 10, 100, 1s", "52, 0, 200, 200, 5s", "34, 23, 10, 100, 5s"})
    void hasNoCliffNearSaturation(int readRate, int writeRate, int minSlackMs, int maxSlackMs, String maxWait) {
        Workload workload = load(PAPER, readRate, writeRate, minSlackMs, maxSlackMs);
        assertThat(run("lookahead", workload, 10, maxWait).mean(Measure.MISSED))
                .isLessThan(run("sstf", workload, 10, maxWait).mean(Measure.MISSED));
    }

    /** None of these had any part in choosing the weights that act with max-wait off. */
    static Stream<Arguments> otherWorkloads() {
        return Stream.of(
                Arguments.of("bursts", bursts(paper(28, 0), 700, 0.25)),
                Arguments.of("mixed bursts", bursts(paper(18, 12), 1500, 0.5)),
                Arguments.of("a hot spot", hotSpot(paper(42, 0), 0.7, 600, 30)),
                Arguments.of("a mixed hot spot", hotSpot(paper(25, 20), 0.9, 0, 100)),
                Arguments.of("slack of a second", load(PAPER, 48, 0, 1000, 1000)),
                Arguments.of("mixed, slack up to a second", load(PAPER, 32, 12, 100, 1000)),
                Arguments.of("a hot spot, slack of a second", hotSpot(load(PAPER, 52, 0, 1000, 1000), 0.5, 700, 100)),
                Arguments.of("a modern disk", load(new DiskModel(200_000, 1 << 20, 25_000, 4_200_000), 85, 0, 5, 40)),
                Arguments.of("a small slow disk", load(new DiskModel(80, 8192, 6_000_000, 50_000_000), 8, 4, 50, 300)),
                Arguments.of(
                        "reads that span tracks",
                        new Reshaped(
                                load(PAPER, 16, 0, 50, 250),
                                (read, random) -> new Arrival(
                                        read.timeNanos(),
                                        false,
                                        Math.min(read.offset(), 990L << 18),
                                        1 + random.nextInt(1 << 20),
                                        read.budgetNanos()))),
                Arguments.of(
                        "half without a deadline",
                        new Reshaped(
                                paper(42, 0),
                                (read, random) -> new Arrival(
                                        read.timeNanos(),
                                        false,
                                        read.offset(),
                                        read.length(),
                                        random.nextBoolean() ? Request.NEVER : read.budgetNanos()))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("otherWorkloads")
    void isNoWorseElsewhere(String name, Workload workload) {
        assertThat(ratio(workload, 10)).as(name).isLessThanOrEqualTo(1);
    }

    private static Workload bursts(Workload base, long periodMs, double duty) {
        long period = MILLISECONDS.toNanos(periodMs);
        return new Reshaped(
                base,
                (each, random) -> new Arrival(
                        each.timeNanos() / period * period + (long) (each.timeNanos() % period * duty),
                        each.write(),
                        each.offset(),
                        each.length(),
                        each.budgetNanos()));
    }

    private static Workload hotSpot(Workload base, double share, int firstTrack, int tracks) {
        return new Reshaped(
                base,
                (each, random) -> random.nextDouble() >= share
                        ? each
                        : new Arrival(
                                each.timeNanos(),
                                each.write(),
                                PAPER.startOf(firstTrack) + each.offset() % PAPER.startOf(tracks),
                                each.length(),
                                each.budgetNanos()));
    }

    private static Workload paper(int readRate, int writeRate) {
        return load(PAPER, readRate, writeRate, 10, 100);
    }

    private static Workload load(DiskModel disk, int readRate, int writeRate, int minSlackMs, int maxSlackMs) {
        return new PoissonWorkload(disk, readRate, writeRate, Slack.ofMillis(minSlackMs, maxSlackMs), 3000);
    }

    private static double ratio(Workload workload, int bufferSize) {
        return run("lookahead", workload, bufferSize, "off").mean(Measure.MISSED)
                / run("fd-scan", workload, bufferSize, "off").mean(Measure.MISSED);
    }

    private static Result run(String policy, Workload workload, int bufferSize, String maxWait) {
        Settings settings =
                Settings.DEFAULT.with(Map.of("policy", policy, "buffer-size", "" + bufferSize, "max-wait", maxWait));
        return new Sweep(1, 20)
                .run(List.of(new Scenario(settings, workload, false)))
                .get(0);
    }
}
