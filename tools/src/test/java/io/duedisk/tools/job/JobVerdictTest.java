package io.duedisk.tools.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.support.Outcome;
import org.junit.jupiter.api.Test;

/** Job files that invite a wrong verdict. The first lines of each say what is right. */
class JobVerdictTest {
    private static Outcome simulate(String file, String options) {
        return Outcome.of("simulate --json --disk nearline-8tb --job src/test/resources/jobs/" + file + options)
                .succeeded();
    }

    private static JsonNode result(String file, String options) {
        return simulate(file, options).json().get(0);
    }

    @Test
    void writesThatAreAcknowledgedInTimeAreNotMissed() {
        JsonNode result = result("cameras.fio", " --deadline cam=10s");
        assertThat(result.path("writes").asLong()).isEqualTo(960);
        assertThat(result.path("missed_pct").asText()).isEqualTo("0.0");
        assertThat(result("cameras.fio", " --deadline 10s --write-deadline 0")
                        .path("missed_pct")
                        .asDouble())
                .isEqualTo(37.5);
    }

    @Test
    void aSyncedLogMissesADeadlineThatNoWriteMeets() {
        assertThat(result("synced-log.fio", " --deadline wal=1ms")
                        .path("missed_pct")
                        .asDouble())
                .isGreaterThan(99);
    }

    @Test
    void generatedWritesKeepThePapersRuleUnlessGivenADeadline() {
        String overloaded = "simulate --json --seeds 1 --write-rate 60 --buffer-size 1 --requests 300";
        assertThat(Outcome.of(overloaded).json().get(0).path("missed_pct").asDouble())
                .isGreaterThan(50);
        assertThat(Outcome.of(overloaded + " --write-deadline 1m")
                        .json()
                        .get(0)
                        .path("missed_pct")
                        .asText())
                .isEqualTo("0.0");
    }

    @Test
    void aCommandLineRuns() {
        assertThat(simulate("command-line.txt", "").err())
                .contains("lookup: random reads of 4KiB, depth 8", "for 30s")
                .doesNotContain("warning");
    }

    @Test
    void aJobThatEndsWithinItsRampIsReported() {
        Outcome outcome = simulate("ends-in-ramp.fio", "");
        assertThat(outcome.json().get(0).path("reads").asLong()).isEqualTo(1024);
        assertThat(outcome.err()).contains("ended within its ramp");
    }

    @Test
    void theCountOfRequestsStartsAgainAfterTheRamp() {
        // On a disk that takes no time, no request of the ramp finishes after it.
        assertThat(Outcome.of(
                                "simulate --json --seek-factor 0 --disk-constant 0 --job src/test/resources/jobs/ramp-and-amount.fio")
                        .json()
                        .get(0)
                        .path("reads")
                        .asLong())
                .isEqualTo(150);
    }

    @Test
    void aGlobalNameMergesNothing() {
        assertThat(result("global-name.fio", "").path("classes").findValuesAsText("name"))
                .containsExactly("small", "big");
    }

    @Test
    void aRateThatCannotBeKeptIsNamed() {
        assertThat(simulate("rate-as-cap.fio", " --policy fcfs").err())
                .contains("r: the rate was more than the disk could keep", "fio would slow down");
    }

    @Test
    void aJobThatNeverStartsIsNamed() {
        assertThat(simulate("stonewall.fio", " --duration 20s").err()).contains("second: the job never started");
    }

    @Test
    void thirtyTwoFilmsAreNotFourAtEightTimesTheRate() {
        String films =
                "simulate --json --disk src/test/resources/jobs/nas.disk --job src/test/resources/jobs/films.fio";
        assertThat(Outcome.of(films + " --scale video=8")
                        .json()
                        .get(0)
                        .path("missed_pct")
                        .asDouble())
                .isLessThan(5);
        assertThat(Outcome.of(films + " --numjobs video=32")
                        .json()
                        .get(0)
                        .path("missed_pct")
                        .asDouble())
                .isBetween(40.0, 60.0);
    }
}
