package io.duedisk.tools.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Observer;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Workload;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A profile is at best a guess at a real drive, so paced-edf must not lean on its seeks. */
class WrongProfileTest {
    private static final String DRIVE =
            "capacity=8 TB\nrpm=7200\nouter-mb-per-s=265\ninner-mb-per-s=128\naverage-seek-ms=";
    private static final double SEEK_MS = 7.5;

    /** If a tenth less load misses no more, then less than a tenth of the capacity is lost. */
    @ParameterizedTest
    @CsvSource({"50ms, 48", "30ms..120ms, 64", "100ms, 84", "200ms, 120"})
    void seeksThatAreWrongByAThirdCostUnderATenthOfTheCapacity(String deadline, double rate) {
        double right = missedPercent(deadline, rate, 1);
        assertThat(right).as("near its capacity").isBetween(0.5, 2.0);
        assertThat(missedPercent(deadline, 0.9 * rate, 2 / 3.0)).isLessThan(right);
        assertThat(missedPercent(deadline, 0.9 * rate, 4 / 3.0)).isLessThan(right);
    }

    private static double missedPercent(String deadline, double rate, double seekFactor) {
        Mechanics actual = Profiles.parse("actual", DRIVE + SEEK_MS);
        Mechanics believed = Profiles.parse("believed", DRIVE + Numbers.format(SEEK_MS * seekFactor, 1));
        Workload workload = new PoissonWorkload(actual, rate, 0, 4096, new Deadlines(Budget.parse(deadline)), 20_000);
        Settings settings = Settings.DEFAULT.with(Map.of("policy", "paced-edf"));
        Scheduler core = new Scheduler(believed, settings.newRules(believed));
        return new Simulator(new Scenario(settings, workload, false), core, 1, Observer.NONE)
                .run(Long.MAX_VALUE, done -> {})
                .reads()
                .missedPercent();
    }
}
