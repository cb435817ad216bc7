package io.duedisk.tools.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.tools.support.Outcome;
import org.junit.jupiter.api.Test;

/** Writes that can miss take most of the drive's time here, which must not make them count as well-fed background work. */
class MostlyWritesTest {
    @Test
    void pacedEdfKeepsUpWithLinuxWhereMostRequestsAreWrites() {
        assertThat(missed("paced-edf")).isLessThanOrEqualTo(missed("mq-deadline"));
    }

    private static double missed(String policy) {
        return Outcome.of("simulate --json --disk nearline-8tb --deadline 200ms --read-rate 45 --write-rate 245"
                        + " --seeds 1 --requests 30000 --policy " + policy)
                .succeeded()
                .json()
                .requiredAt("/0/missed_pct")
                .asDouble();
    }
}
