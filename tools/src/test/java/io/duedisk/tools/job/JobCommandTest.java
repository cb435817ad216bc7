package io.duedisk.tools.job;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.simulate.Simulator;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import io.duedisk.tools.support.Pair;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Job files through the commands. */
class JobCommandTest {
    private static final String FAST_DISK = " --seek-factor 30us --disk-constant 750us";

    @TempDir
    Path folder;

    private Path file(String lines) throws IOException {
        return Files.writeString(folder.resolve("jobs.fio"), lines.replace(' ', '\n'));
    }

    @ParameterizedTest
    @CsvSource({
        "films, film scrub",
        "cameras, camera playback",
        "video, video backup",
        "database, lookup log compaction",
        "two-deadlines, urgent relaxed"
    })
    void everyExampleRunsWithNoWarning(String example, String classes) {
        Outcome outcome = Outcome.of(
                        "simulate --json --policy fcfs --disk nearline-8tb --duration 2s --job ../examples/" + example
                                + ".fio")
                .succeeded();
        assertThat(outcome.json().get(0).path("classes").findValuesAsText("name"))
                .containsExactly(classes.split(" "));
        assertThat(outcome.err()).doesNotContain("warning");
    }

    @Test
    void aDiskThatTakesNoTimeStillLetsAJobEnd() throws IOException {
        JsonNode result = Outcome.of(
                        "simulate --json --seek-factor 0 --disk-constant 0 --job " + file("[a] time_based runtime=1"))
                .succeeded()
                .json();
        assertThat(result.get(0).path("reads").asLong()).isEqualTo(1_000_000_000 / Simulator.TURNAROUND_NANOS);
    }

    @Test
    void aFileForARealDeviceIsOnlyData() throws IOException {
        Path touched = folder.resolve("touched");
        Path jobs = file(
                "[global] size=40k filename=%1$s write_bw_log=%1$s exec_prerun=>%1$s [<b>,\"x\"] [backup] rw=write offset=1m"
                        .formatted(touched));
        Path report = folder.resolve("report.html");
        Path log = folder.resolve("log.csv");
        Outcome outcome = Outcome.of("simulate --json --deadline <b>,\"x\"=1ms --job " + jobs + " --report " + report
                        + " --log " + log)
                .succeeded();
        assertThat(outcome.err()).contains("runs nothing", "reads within 1ms", "no deadline");
        assertThat(outcome.json().get(0).path("classes").findValuesAsText("missed_pct"))
                .containsExactly("100.0", "0.0");
        assertThat(Files.readString(report)).contains("&lt;b&gt;,").doesNotContain("<b>");
        assertThat(Files.readAllLines(log))
                .hasSize(21)
                .element(1)
                .isEqualTo("0,\"<b>,\"\"x\"\"\",read,0,4096,1,15,15,1");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactlyInAnyOrder(jobs, report, log);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a]                  | --deadline b=5ms        | no class 'b'; it has a
            [a]                  | --read-rate 5           | --job is the whole workload
            [a]                  | --bound                 | a closed loop
            [a]                  | --log JOB               | would overwrite the job file
            [a] loops=1000000000 | --json                  | the jobs would make about
            """)
    void aMistakeIsRefused(String lines, String options, String cause) throws IOException {
        Path jobs = file(lines);
        Outcome outcome = Outcome.of("simulate --job " + jobs + " " + options.replace("JOB", jobs.toString()));
        assertThat(outcome.err()).contains(cause);
        assertThat(outcome.status()).isEqualTo(2);
    }

    @Test
    void loadSimulateAndFioDoTheSameWork() throws IOException {
        Path jobs = file("""
                [global] ioengine=nbd uri=${NBD}/none bs=8k
                [scan] size=400k offset=10% iodepth=4 numjobs=2 offset_increment=1m
                [log] rw=write size=80k fsync=5
                [lookup] stonewall rw=randread rate_iops=500 number_ios=20
                """);
        Path simulated = folder.resolve("simulated.csv");
        Path live = folder.resolve("live.csv");
        Outcome.of("simulate --job " + jobs + FAST_DISK + " --log " + simulated).succeeded();
        try (Pair pair = new Pair(Pair.FAST)) {
            JsonNode classes = pair.command("load --json --job " + jobs + " --log " + live)
                    .succeeded()
                    .json()
                    .path("classes");
            assertThat(classes.findValuesAsText("reads")).containsExactly("100", "0", "20");
            assertThat(classes.findValuesAsText("flushes")).containsExactly("0", "2", "0");
            assertThat(requestsIn(live)).isEqualTo(requestsIn(simulated));
            pair.awaitMetric("duedisk_class_requests_total\\{class=\"scan\".*}", 100);

            Map<String, String> server =
                    Map.of("NBD", "nbd://" + pair.daemon().nbdEndpoint().orElseThrow());
            try (Child fio = new Child(server, List.of(Child.require("fio"), jobs.toString()))) {
                assertThat(Pattern.compile("issued rwts: total=(\\d+,\\d+)")
                                .matcher(fio.finish().succeeded().out())
                                .results())
                        .map(match -> match.group(1))
                        .containsExactly("50,0", "50,0", "0,10", "20,0");
            }
        }
    }

    /** Each one's class, op, offset, length and deadline. */
    private static List<String> requestsIn(Path log) throws IOException {
        return Files.readAllLines(log).stream()
                .map(row -> String.join(",", List.of(row.split(",")).subList(1, 6)))
                .sorted()
                .toList();
    }
}
