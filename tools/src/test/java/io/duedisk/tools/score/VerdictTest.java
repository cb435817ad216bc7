package io.duedisk.tools.score;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.tools.support.Outcome;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Sender;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
    private static final long MS = 1_000_000;

    @ParameterizedTest
    @CsvSource({
        "WRITE, 10000, 90, true, false",
        "WRITE, 1, 12, false, true",
        "FLUSH, 10, 12, false, true",
        "FLUSH, 20, 12, true, false",
        "WRITE, 0, 12, false, false",
        "WRITE, 0, 12, true, true"
    })
    void onlyAWriteWithABudgetOfZeroIsJudgedByTheScheduler(
            Op op, long budgetMs, long latencyMs, boolean saidMissed, boolean missed) {
        assertThat(verdict(op, budgetMs, latencyMs, saidMissed).missed()).isEqualTo(missed);
    }

    @Test
    void missesAndLatenessCoverEveryKindOfRequestAndTardinessOnlyReads() {
        Scores scores = scores(
                verdict(Op.READ, 10, 12, false),
                verdict(Op.WRITE, 10, 14, false),
                verdict(Op.FLUSH, 10, 40, false),
                verdict(Op.FLUSH, 10, 5, false));
        JsonNode json =
                ScoreJson.putDetails(ScoreJson.putTotals(JsonNodeFactory.instance.objectNode(), scores), scores);
        assertThat(Stream.of(
                        "/missed_pct",
                        "/classes/0/missed_pct",
                        "/classes/0/missed_flush_pct",
                        "/mean_late_ms",
                        "/max_late_ms",
                        "/mean_tardy_ms",
                        "/max_tardy_ms"))
                .map(field -> json.at(field).asDouble())
                .containsExactly(75.0, 75.0, 50.0, 12.0, 30.0, 2.0, 2.0);
    }

    @Test
    void aRunThatMeasuredNothingHasNoPercentage() {
        assertThat(ScoreJson.putTotals(JsonNodeFactory.instance.objectNode(), scores())
                        .get("missed_pct")
                        .isNull())
                .isTrue();
        assertThat(Outcome.of("simulate --deadline none --seeds 1 --requests 50")
                        .succeeded()
                        .out())
                .contains("No request had a deadline")
                .doesNotContain("missed %");
    }

    @Test
    void aRunThatJudgedNothingDoesNotLowerTheMean() {
        Scores half = scores(verdict(Op.READ, 10, 12, false), verdict(Op.READ, 10, 8, false));
        Selection both =
                new Selection(List.of(scores().runs().get(0), half.runs().get(0)));

        assertThat(both.missedPercent().mean()).isEqualTo(50);
    }

    @Test
    void aRampLendsNoLatenciesToAClassWhoseLaterReadsWereAllDropped() {
        Sender ramped = new Sender(Sender.DEFAULT.className(), 0, 100 * MS, false, Priority.BE, true);
        Scores scores = scores(
                Verdict.of(new Arrival(0, Op.READ, 0, 1, 10 * MS, ramped), Status.OK, 5 * MS, 0, false),
                Verdict.of(new Arrival(200 * MS, Op.READ, 0, 1, 10 * MS, ramped), Status.DROPPED, MS, 0, true));

        assertThat(scores.all().count().total()).isOne();
        assertThat(scores.latencies().of(Op.READ).max()).isZero();
    }

    private static Verdict verdict(Op op, long budgetMs, long latencyMs, boolean saidMissed) {
        return Verdict.of(
                new Arrival(0, op, 0, 0, budgetMs * MS, Sender.DEFAULT), Status.OK, latencyMs * MS, 0, saidMissed);
    }

    private static Scores scores(Verdict... verdicts) {
        Scorecard run = new Scorecard(DiskModel.PAPER, List.of(Sender.DEFAULT.className()));
        Stream.of(verdicts).forEach(run::add);
        return Scores.of(run);
    }
}
