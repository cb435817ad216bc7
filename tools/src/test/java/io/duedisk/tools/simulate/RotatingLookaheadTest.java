package io.duedisk.tools.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.support.Outcome;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lookahead's lead on a rotating drive, in brief; {@code bench/run capacity} measures it. */
class RotatingLookaheadTest {
    /** The rates are near lookahead's capacity, and the ageing is satf's best there. */
    @ParameterizedTest
    @CsvSource({"50ms, 58, 100ms", "30ms..120ms, 84, 50ms", "100ms, 112, 100ms", "200ms, 158, 50ms"})
    void itMissesAFractionOfWhatItsRivalsDo(String deadline, int rate, String ageing) {
        Map<String, JsonNode> results =
                simulate("--deadline " + deadline + " --read-rate " + rate + " --ageing " + ageing);
        double missed = results.remove("lookahead").path("missed_pct").asDouble();
        assertThat(missed).isLessThan(1.2);
        assertThat(results.values()).allMatch(rival -> rival.path("missed_pct").asDouble() > 2 * missed);
    }

    /** The backup has no deadline, so it must not come between a late read and the disk. */
    @ParameterizedTest
    @CsvSource({"lookahead, 5", "paced-edf, 3"})
    void besideABackupNoReadIsLeftBehind(String policy, int scale) {
        JsonNode result = Outcome.of(
                        "simulate --json --disk nearline-8tb --seeds 3 --job ../examples/video.fio --scale " + scale
                                + " --policy " + policy)
                .succeeded()
                .json()
                .get(0);
        assertThat(result.at("/classes/0/missed_pct").asDouble()).isLessThan(1);
        assertThat(result.at("/classes/0/read_latency_ms/p999").asDouble()).isLessThan(4 * 100);
        assertThat(result.at("/classes/1/mb_per_s").asDouble()).isGreaterThan(20);
    }

    private static Map<String, JsonNode> simulate(String options) {
        Map<String, JsonNode> results = new HashMap<>();
        Outcome.of("simulate --json --disk nearline-8tb --seeds 3 --policy lookahead,satf,mq-deadline,fd-scan "
                        + options)
                .succeeded()
                .json()
                .forEach(row -> results.put(row.path("policy").asText(), row));
        return results;
    }
}
