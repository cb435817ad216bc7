package io.duedisk.tools.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.tools.support.RandomDrive;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class FitTest {
    private static final StartingPoint TYPICAL = new StartingPoint(null, OptionalLong.empty(), OptionalInt.empty());
    private static final ModelRun.Host SLOW_HOST = new ModelRun.Host(0.6, 3);
    private static final ModelRun.Host INSTANT_HOST = new ModelRun.Host(0, 0);

    /** One with a shallow queue and committed commands, and one with a deep queue, ageing and a low age limit. */
    @ParameterizedTest
    @ValueSource(ints = {6, 15})
    void findsADriveBehindASlowHostWellEnoughToPredictOtherReads(int seed) {
        Mechanics truth = Profiles.parse("true", RandomDrive.profile(seed));
        List<ReadResult> results = new ArrayList<>();
        for (MeasuringJob.Section section : new MeasuringJob(true, 256).sections()) {
            double iops =
                    new ModelRun(truth, section.test(), SLOW_HOST, 2).run(200).iops();
            results.add(new ModelRun(truth, section.test(), SLOW_HOST, 10 + results.size())
                    .run((int) (iops * section.seconds())));
        }
        Measurements measured =
                new Measurements(results, OptionalLong.of(truth.layout().sizeBytes()));
        Mechanics fitted = Profiles.parse("fitted", new FittedProfile(measured, TYPICAL).text("a model"));

        assertThat(fitted.firmware().queueDepth()).isEqualTo(truth.firmware().queueDepth());
        assertThat(fitted.firmware().committedCommands())
                .isEqualTo(truth.firmware().committedCommands());
        for (ReadTest test : List.of(
                new ReadTest(true, 4096, 1, 0, 1),
                new ReadTest(true, 64 << 10, 12, 0, 0.4),
                new ReadTest(true, 4 << 20, 1, 0.5, 0.5))) {
            ReadResult expected = new ModelRun(truth, test, INSTANT_HOST, 3).run(20_000);
            ReadResult predicted = new ModelRun(fitted, test, INSTANT_HOST, 3).run(20_000);
            assertThat(predicted.iops()).as("%s", test).isCloseTo(expected.iops(), withinPercentage(4));
            assertThat(predicted.millisAt(99)).as("%s", test).isCloseTo(expected.millisAt(99), withinPercentage(10));
        }
    }

    /** A Samsung F1 of 1 TB, which hardly reorders a short queue. The figures are from louwrentius/fio-plot. */
    @Test
    void fitsARealDrive() {
        List<ReadResult> results = List.of(
                real(1, 72.1, 5.3, 7.4, 8.6, 11.6, 13.8, 15.9, 19.0, 20.3, 22.4),
                real(2, 72.7, 15.0, 18.0, 19.8, 24.5, 27.4, 30.3, 34.9, 37.5, 40.6),
                real(4, 75.4, 37.0, 40.1, 43.3, 49.0, 52.7, 56.9, 62.7, 66.3, 69.7),
                real(8, 86.5, 73.9, 79.2, 81.3, 88.6, 92.8, 97.0, 102, 105, 112),
                real(16, 111, 80.2, 87.6, 90.7, 98.0, 105, 190, 213, 292, 401),
                real(32, 131, 68.7, 76.0, 80.2, 148, 179, 275, 484, 591, 877));
        FittedProfile profile = new FittedProfile(new Measurements(results, OptionalLong.empty()), TYPICAL);
        assertThat(profile.report().rows())
                .hasSize(6)
                .allSatisfy(row -> assertThat(row.modelled().iops())
                        .isCloseTo(row.measured().iops(), withinPercentage(6)));
        assertThat(profile.text("a drive")).contains("rpm = 7200", "# WARNING: the model is out by over a quarter");
    }

    private static ReadResult real(int depth, double iops, double... millis) {
        Map<Integer, Double> percentiles = new HashMap<>();
        for (int i = 0; i < millis.length; i++) {
            percentiles.put(ReadResult.PERCENTS.get(i), millis[i]);
        }
        return new ReadResult(new ReadTest(true, 4096, depth, 0, 1), (long) (60 * iops), iops, percentiles);
    }
}
