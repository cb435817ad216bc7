package io.duedisk.tools.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.disk.DiskModel;
import io.duedisk.tools.support.Outcome;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Slack;
import io.duedisk.workload.Workload;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClairvoyantTest {
    private static final DiskModel DISK = DiskModel.PAPER;

    @Test
    void agreesWithBruteForce() {
        Set<Long> answers = new HashSet<>();
        for (int seed = 0; seed < 600; seed++) {
            Workload workload =
                    new PoissonWorkload(DISK, 30 + 20 * (seed % 10), 0, Slack.ofMillis(0, 20 + 50 * (seed % 3)), 9);
            List<Arrival> reads =
                    Stream.generate(workload.open(seed)::next).limit(9).toList();
            long fewest = reads.size() - mostServed(reads, 0, 0);
            assertThat(Clairvoyant.solve(DISK, workload.open(seed)))
                    .as("seed %d", seed)
                    .isEqualTo(new Clairvoyant.Outcome(9, fewest, true));
            answers.add(fewest);
        }
        assertThat(answers).hasSizeGreaterThan(5);
    }

    /** Tries every order of every subset. */
    private static int mostServed(List<Arrival> left, int head, long freeNanos) {
        int most = 0;
        for (Arrival read : left) {
            int track = DISK.trackOf(read.offset());
            long finish = Math.max(freeNanos, read.timeNanos()) + DISK.accessNanos(head, track);
            if (finish <= read.timeNanos() + read.budgetNanos()) {
                most = Math.max(
                        most,
                        1
                                + mostServed(
                                        left.stream()
                                                .filter(other -> other != read)
                                                .toList(),
                                        track,
                                        finish));
            }
        }
        return most;
    }

    @Test
    void isExactOnThePapersWorkloadAndBelowEveryPolicy() {
        JsonNode results = Outcome.of("simulate --json --bound --policy all --on-miss drop --read-rate 36 --seeds 4")
                .succeeded()
                .json();
        assertThat(results).hasSize(PolicyKind.values().length).allSatisfy(result -> {
            assertThat(result.path("bound_exact").asBoolean()).isTrue();
            assertThat(result.path("bound_missed_pct").asDouble())
                    .isCloseTo(10.1, within(1.0))
                    .isLessThan(result.path("missed_pct").asDouble());
        });
    }

    @Test
    void saysWhenItIsNotExact() {
        Workload loose = new PoissonWorkload(DISK, 200, 0, Slack.ofMillis(500, 1000), 200);
        assertThat(Clairvoyant.solve(DISK, loose.open(1)).exact()).isFalse();
    }
}
