package io.duedisk.tools.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.tools.support.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** At this deadline, one kind of firmware does better with its queue, and the other with one read at a time. */
class FirmwareAgeingTest {
    @ParameterizedTest
    @CsvSource({"nearline-22tb, 90, 0.8", "nearline-8tb, 76, 1.2"})
    void pacedEdfFindsOutWhetherToUseTheDrivesQueue(String disk, int rate, double mostOfOneAtATime) {
        String run = "simulate --json --policy paced-edf --deadline 90ms --seeds 1 --requests 30000 --disk " + disk
                + " --read-rate " + rate;
        assertThat(missed(run)).isLessThan(mostOfOneAtATime * missed(run + " --queue-depth 1"));
        assertThat(missed(run)).isLessThan(1.05 * missed(run.replace("paced-edf", "none")));
    }

    private static double missed(String line) {
        return Outcome.of(line).succeeded().json().requiredAt("/0/missed_pct").asDouble();
    }
}
