package io.duedisk.tools.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.tools.report.CapacityPlot;
import io.duedisk.tools.simulate.SettingsLists;
import io.duedisk.tools.support.Outcome;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Slack;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CapacityTest {
    /** Every access takes 10 ms, so under FCFS this is an M/D/1 queue. */
    private static final String CONSTANT = "capacity --policy fcfs --seek-factor 0 --disk-constant 10ms ";

    private static final String NEARLINE = " --disk nearline-8tb --deadline 100ms --policy satf";

    @TempDir
    Path folder;

    /** By Erlang's formula, a wait is at most one service time with probability (1 - u) e^u, which is 0.99 at u = 0.135. */
    @Test
    void itFindsTheRateThatQueueingTheoryGives() {
        JsonNode row = best(CONSTANT + "--deadline 20ms --miss 1%");
        assertThat(row.path("rate").asDouble())
                .isCloseTo(13.5, within(row.path("rate_ci95").asDouble()));
        assertThat(row.path("rate").asDouble()).isCloseTo(13.5, within(1.0));
    }

    @Test
    void aQueueThatGrowsIsNeverWithinTheTarget() {
        JsonNode row = best(CONSTANT + "--deadline 1h --max-wait off --requests 4000");
        assertThat(row.path("missed_pct").asDouble()).isZero();
        assertThat(row.path("rate").asDouble()).isBetween(90.0, 102.0);
        assertThat(row.path("limit").asText()).isEqualTo("backlog");
    }

    @Test
    void theNamedRateHoldsOnFreshSeedsAndOnAnyNumberOfThreads() {
        JsonNode row = best("capacity --threads 1" + NEARLINE);
        assertThat(best("capacity --threads 3" + NEARLINE)).isEqualTo(row);
        assertThat(best("simulate --seed 9000 --seeds 40 --read-rate " + row.path("rate") + NEARLINE)
                        .path("missed_pct")
                        .asDouble())
                .isBetween(0.6, 1.4);
    }

    @Test
    void theConclusionComesFirstAndTheReportStandsAlone() throws IOException {
        Path report = folder.resolve("report.html");
        List<String> lines = Outcome.of("capacity --seeds 4 --report " + report + NEARLINE)
                .succeeded()
                .out()
                .lines()
                .toList();
        assertThat(lines.get(0))
                .matches(
                        "satf carries [\\d.]+ reads a second with at most 1% of deadlines missed: [01]\\.\\d+ times what mq-deadline does\\.");
        assertThat(lines.get(1))
                .startsWith("Only a drive's firmware could run satf")
                .contains("you can run is mq-deadline, in Linux");
        assertThat(lines).anyMatch(line -> line.contains("up --disk nearline-8tb --policy satf &"));
        assertThat(Files.readString(report))
                .contains(lines.get(0), "data:image/png", "duedisk capacity --disk nearline-8tb --deadline 100ms")
                .doesNotContain("src=\"http", "href=\"http");
    }

    /** With one deadline for all, ed is fcfs. */
    @Test
    void policiesThatBehaveTheSameShareALineOfThePlot() {
        Workload workload = new PoissonWorkload(DiskModel.PAPER, 30, 0, Slack.ofMillis(50, 50), 1000);
        Comparison.Options options = new Comparison.Options(new Target(1), false, 1, OptionalInt.of(2), true);
        List<Settings> policies =
                SettingsLists.expand(Map.of("policy", "fcfs,ed,mq-deadline"), workload.mechanics(), note -> {});
        Ranking ranking = new Comparison(
                        options,
                        List.of(new ScalableLoad(
                                workload,
                                workload.vary(Optional.empty(), Optional.empty()),
                                ScalableLoad.Source.GENERATED,
                                true)),
                        policies)
                .run(1)
                .get(0);
        assertThat(CapacityPlot.of(ranking).lines())
                .map(line -> line.name().split(":")[0])
                .containsExactlyInAnyOrder("fcfs (daemon),\ned (daemon)", "mq-deadline (linux)", "target");
    }

    @Test
    void aTraceIsSpedUp() throws IOException {
        // One read a second, evenly: all are met until they come faster than they are served.
        Path trace = Files.write(
                folder.resolve("even.csv"),
                Stream.concat(
                                Stream.of("time_ms,op,offset,length"),
                                IntStream.range(0, 2000).mapToObj(i -> 1000 * i + ",read,0,4096"))
                        .toList());
        assertThat(best(CONSTANT + "--deadline 15ms --trace " + trace)
                        .path("rate")
                        .asDouble())
                .isBetween(98.0, 100.5);
    }

    @Test
    void inAJobFileOnlyRatesAreScaledAndEveryClassMustMeetTheTarget() throws IOException {
        String rated = "rw=randread\nrate_iops=5\nrate_process=poisson\n";
        Path job = job("[tight]\n" + rated + "[loose]\n" + rated + "[backup]\nrw=randread\nthinktime=90ms\n");
        JsonNode row =
                best(CONSTANT + "--deadline tight=35ms --deadline loose=10s --deadline backup=none --job " + job);
        assertThat(row.path("worst_class").asText()).isEqualTo("tight");
        assertThat(row.at("/classes/0/missed_pct").asDouble()).isBetween(0.5, 1.0);
        assertThat(row.at("/classes/0/iops").asDouble())
                .isCloseTo(row.path("rate").asDouble() / 2, within(1.0));
        assertThat(row.at("/classes/2/iops").asDouble()).isBetween(9.0, 10.0);
    }

    @Test
    void itSaysWhyThereIsNoAnswer() throws IOException {
        assertThat(Outcome.of(CONSTANT + "--deadline 9ms").succeeded().out())
                .startsWith("fcfs carries no load")
                .contains("The deadline is shorter than the disk's slower accesses");
        assertThat(Outcome.of("capacity --deadline none").err()).contains("nothing in the workload has a deadline");
        assertThat(Outcome.of("capacity --by rate --deadline 50ms --job " + job("[closed]\nrw=randread\n"))
                        .err())
                .contains("has a rate to multiply");
        assertThat(Outcome.of("capacity --miss 150%").status()).isEqualTo(2);
    }

    private Path job(String sections) throws IOException {
        return Files.writeString(
                folder.resolve("job.fio"), "[global]\nioengine=libaio\ndirect=1\ntime_based\nruntime=200\n" + sections);
    }

    private static JsonNode best(String line) {
        return Outcome.of(line + " --json").succeeded().json().get(0);
    }
}
