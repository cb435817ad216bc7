package io.duedisk.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.tools.capacity.Comparison;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.capacity.Target;
import io.duedisk.tools.simulate.SettingsLists;
import io.duedisk.tools.support.Outcome;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.JobWorkload;
import io.duedisk.workload.job.file.JobFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the tables and plots say about their rows. */
class ReportTest {
    private static final String JOBS = "src/test/resources/jobs/";
    private static final String BRIEF = " --disk nearline-8tb --seeds 1 --requests 300";

    @TempDir
    Path folder;

    @Test
    void everyRowSaysWhereItCanRunAndHowItsDriveIsSet() {
        String sweep = "simulate --policy mq-deadline,satf --queue-depth auto,32" + BRIEF;
        assertThat(Outcome.of(sweep + " --json").succeeded().json())
                .map(row -> row.path("policy").asText() + " "
                        + row.at("/settings/queue-depth").asText() + " "
                        + row.path("availability").asText())
                .containsExactly("mq-deadline 32 linux", "satf 1 firmware", "satf 32 daemon");
        assertThat(Outcome.of(sweep).out())
                .containsPattern("policy +runs on +queue-depth")
                .containsPattern("satf +firmware +1 ");
    }

    @Test
    void theBaselineKeepsTheDrivesQueueAndTheLiveCheckKeepsTheSettings() {
        String out = Outcome.of(
                        "capacity --policy mq-deadline --queue-depth 1 --priority default=rt --deadline 100ms" + BRIEF)
                .succeeded()
                .out();
        assertThat(out)
                .contains(
                        "times what mq-deadline queue-depth=32 does",
                        "--policy mq-deadline --queue-depth 1 --priority default=rt &");
    }

    @Test
    void aJobFileChoosesThePolicyUnlessTheUserDoes() throws IOException {
        Path job = Files.writeString(folder.resolve("job.fio"), "[j]\ndirect=1\nrw=randread\nioscheduler=none\n");
        String simulate = "simulate --json --job " + job + BRIEF;
        assertThat(Outcome.of(simulate).json().at("/0/policy").asText()).isEqualTo("none");
        assertThat(Outcome.of(simulate + " --policy sstf")
                        .json()
                        .at("/0/policy")
                        .asText())
                .isEqualTo("sstf");
        assertThat(Outcome.of(simulate + " --priority k=rt").err()).contains("--priority: the workload has no class");
    }

    @Test
    void aJobThatEndsWithinItsRampIsStillReportedAndOneThatNeverStartsIsNamed() {
        JsonNode ramp = Outcome.of("simulate --json --disk nearline-8tb --job " + JOBS + "ends-in-ramp.fio")
                .json()
                .get(0);
        assertThat(ramp.path("reads").asInt()).isEqualTo(1024);
        assertThat(ramp.at("/read_latency_ms/p50").asDouble()).isPositive();
        assertThat(Outcome.of("simulate --duration 20s --job " + JOBS + "stonewall.fio")
                        .out())
                .contains("second: the job never started");
    }

    @Test
    void variantsOfAPolicyHaveColoursOfTheirOwn() {
        List<PolicyKind> lines =
                List.of(PolicyKind.SATF, PolicyKind.SATF, PolicyKind.FCFS, PolicyKind.SATF, PolicyKind.NONE);

        assertThat(LineStyle.forLines(lines, policy -> policy))
                .toIterable()
                .map(LineStyle::colour)
                .doesNotHaveDuplicates()
                .startsWith(LineStyle.of(PolicyKind.SATF, 0).colour());
    }

    /** In a FIFO queue every read waits behind the backup's eight. */
    @Test
    void aPolicyThatCarriesNothingHasASentenceAndNoEntryInTheLegend() throws IOException {
        Path file = Files.writeString(
                folder.resolve("job.fio"),
                "[global]\ndirect=1\nioengine=libaio\nrw=randread\nruntime=60\n[web]\nrate_iops=5\nmax_latency=100ms\n[backup]\niodepth=8\n");
        Workload workload = JobWorkload.fit(
                JobFile.read(file, Optional.empty()), new PaperMechanics(DiskModel.PAPER), Deadlines.NONE_GIVEN);
        ScalableLoad load = new ScalableLoad(
                workload, workload.vary(Optional.empty(), Optional.empty()), ScalableLoad.Source.JOB_FILE, false);
        Comparison.Options options = new Comparison.Options(new Target(5), false, 1, OptionalInt.of(1), true);
        Ranking ranking = new Comparison(
                        options,
                        List.of(load),
                        SettingsLists.expand(Map.of("policy", "ed,fcfs"), workload.mechanics(), note -> {}))
                .run(1)
                .get(0);
        assertThat(CapacityPlot.of(ranking).lines())
                .map(Plot.Line::name)
                .anyMatch(name -> name.startsWith("ed"))
                .noneMatch(name -> name.contains("fcfs"));
        assertThat(new CapacityTable(ranking).shortfalls()).anyMatch(sentence -> sentence.contains("fcfs misses"));
    }
}
