package io.duedisk.tools.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Estimate;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateTest {
    private static final String SWEEP =
            "simulate --policy sstf,ed,lookahead --buffer-policy none,auto --read-rate 20,30 --write-rate 8 --seeds 3 --requests 500";

    @TempDir
    Path folder;

    @Test
    void aSweepSkipsRefusedPairsAndIsTheSameOnAnyThreads() {
        Outcome one = Outcome.of(SWEEP + " --json --threads 1").succeeded();
        assertThat(one.json()).hasSize(8);
        assertThat(one.err()).contains("skipped: ed cannot run", "skipped: lookahead cannot run");
        assertThat(Outcome.of(SWEEP + " --json --threads 7").out()).isEqualTo(one.out());
        assertThat(Outcome.of(SWEEP + " --json --seed 2").out()).isNotEqualTo(one.out());
    }

    @Test
    void everyFormShowsTheSameFigures() throws IOException {
        JsonNode first = Outcome.of(SWEEP + " --json").json().get(0);
        String missed = Numbers.format(first.path("missed_pct").asDouble(), 2) + " +/- "
                + Numbers.format(first.path("missed_pct_ci95").asDouble(), 2);
        Path report = folder.resolve("report.html");
        assertThat(Outcome.of(SWEEP + " --report " + report).succeeded().out()).contains(missed);
        assertThat(Files.readString(report))
                .contains(missed, "data:image/png;base64,")
                .doesNotContain("http");

        CSVRecord row = CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(Outcome.of(SWEEP + " --csv").out()))
                .iterator()
                .next();
        assertThat(Double.parseDouble(row.get("missed_pct")))
                .isEqualTo(first.path("missed_pct").asDouble());
        assertThat(first.path("missed_by_area_pct")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .sum())
                .isCloseTo(100, within(0.001));
    }

    /** The reads end at 21, 39 and 54 ms, so the second is 9 ms late; the write then takes the head to track 0. */
    @Test
    void aSmallTraceHasTheFiguresWorkedOutByHand() throws IOException {
        Path trace = Files.writeString(folder.resolve("<b>.csv"), """
                time_ms,op,offset,length,deadline_ms
                0,read,26214400,4096,21
                0,read,32768000,4096,30
                0,read,32772096,4096,none
                0,write,0,4096,
                """);
        Path report = folder.resolve("report.html");
        Path log = folder.resolve("log.csv");
        JsonNode result = Outcome.of(
                        "simulate --json --policy fcfs --report " + report + " --log " + log + " --trace " + trace)
                .succeeded()
                .json()
                .get(0);
        assertThat(Stream.of(
                        "reads",
                        "writes",
                        "missed_reads",
                        "missed_read_pct",
                        "mean_tardy_ms",
                        "max_tardy_ms",
                        "mean_seek_tracks"))
                .map(field -> result.get(field).asDouble())
                .containsExactly(3.0, 1.0, 1.0, 50.0, 9.0, 9.0, 62.5);
        assertThat(result.path("missed_by_area_pct").get(1).asDouble()).isEqualTo(100);
        assertThat(Files.readString(report)).contains("&lt;b&gt;.csv");
        assertThat(result.path("read_latency_ms").path("p50").asDouble()).isCloseTo(39, within(0.04));
        assertThat(result.path("read_latency_ms").path("max").asDouble()).isEqualTo(54);
        assertThat(result.path("classes").get(0).path("iops").asDouble()).isCloseTo(4 / 0.054, within(0.001));
        assertThat(Files.readString(log)).isEqualTo("""
                time_ms,class,op,offset,length,deadline_ms,latency_ms,service_ms,missed
                0,default,read,26214400,4096,21,21,21,0
                0,default,read,32768000,4096,30,39,18,1
                0,default,read,32772096,4096,none,54,15,0
                0,default,write,0,4096,0,0,0,0
                """);
    }

    @Test
    void theUsersOwnUnitsShapeTheRequests() throws IOException {
        Path log = folder.resolve("log.csv");
        Outcome.of("simulate --read-rate 5 --request-size 96KiB --deadline 30ms..120ms --duration 200s --log " + log)
                .succeeded();
        List<String[]> rows = Files.readAllLines(log).stream()
                .skip(1)
                .map(row -> row.split(","))
                .toList();
        assertThat(rows).hasSizeBetween(900, 1100).allSatisfy(row -> {
            assertThat(Long.parseLong(row[3]) % (96 * 1024)).isZero();
            assertThat(row[4]).isEqualTo("98304");
            assertThat(Double.parseDouble(row[5])).isBetween(30.0, 120.0);
        });
        assertThat(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row[5]))
                        .average()
                        .orElseThrow())
                .isCloseTo(75, within(3.0));
    }

    @Test
    void aTerabyteDriveIsUsedWholeAndFitsASmallHeap() throws IOException {
        Path log = folder.resolve("log.csv");
        try (Child simulate = Child.duedisk("simulate --disk nearline-24tb --read-rate 1 --log " + log)) {
            assertThat(simulate.finish().succeeded().out()).contains("nearline-24tb, 24 TB");
        }
        List<String[]> rows = Files.readAllLines(log).stream()
                .skip(1)
                .map(row -> row.split(","))
                .toList();
        assertThat(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row[3]))
                        .max()
                        .orElseThrow())
                .isBetween(23.9e12, 24.1e12);
        assertThat(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row[7]))
                        .average()
                        .orElseThrow())
                .isCloseTo(Profiles.load("nearline-24tb").averageNanos() / 1e6, within(0.3));
    }

    /** As the first release drew them. */
    @Test
    void aSeedKeepsItsRequests() throws IOException {
        Path trace = folder.resolve("recorded.csv");
        Outcome.of("simulate --read-rate 20 --write-rate 16 --requests 3 --seed 7 --record " + trace)
                .succeeded();
        assertThat(Files.readString(trace)).isEqualTo("""
                time_ms,op,offset,length,deadline_ms
                13.722701,write,236081152,4096,
                21.692822,read,86016000,4096,73.137176
                24.729595,read,240873472,4096,113.71514
                """);
    }

    @Test
    void aRecordedWorkloadReplaysToTheSameResult() {
        String settings = "simulate --json --seeds 1 --expected-write-rate 16 ";
        Path trace = folder.resolve("recorded.csv");
        ObjectNode generated = (ObjectNode) Outcome.of(settings + "--read-rate 20 --write-rate 16 --record " + trace)
                .succeeded()
                .json()
                .get(0);
        ObjectNode replayed = (ObjectNode)
                Outcome.of(settings + "--trace " + trace).succeeded().json().get(0);
        List<String> rates = List.of("read_rate", "write_rate");
        assertThat(replayed.remove(rates)).isEqualTo(generated.remove(rates));
    }

    @Test
    void droppingLostReadsSavesOthersAndLeavesNoneLate() {
        JsonNode served = Outcome.of("simulate --json --read-rate 40").json().get(0);
        JsonNode dropped = Outcome.of("simulate --json --read-rate 40 --on-miss drop")
                .json()
                .get(0);
        assertThat(dropped.path("missed_pct").asDouble())
                .isLessThan(0.75 * served.path("missed_pct").asDouble());
        assertThat(dropped.path("dropped_reads")).isEqualTo(dropped.path("missed_reads"));
        assertThat(dropped.path("max_tardy_ms").asDouble()).isZero();
    }

    @Test
    void theIntervalIsStudents() {
        assertThat(Estimate.of(DoubleStream.of(1, 2, 3)).margin().orElseThrow())
                .isCloseTo(4.3027 / Math.sqrt(3), within(0.001));
        assertThat(Estimate.of(DoubleStream.of(1, 2, 3)).format(1)).isEqualTo("2.0 (0 to 4.5)");
    }

    @Test
    void aHopelessLoadIsExplainedBeforeItFillsTheHeap() throws IOException {
        try (Child simulate = Child.duedisk("simulate --policy fcfs --read-rate 400 --seeds 1 --requests 10000000")) {
            Outcome outcome = simulate.finish();
            assertThat(outcome.err()).contains("beyond any policy", "falls ever further behind");
            assertThat(outcome.status()).isEqualTo(2);
        }
    }

    @Test
    @Tag("long")
    void tenMillionRequestsFitASmallHeap() throws IOException {
        try (Child simulate = Child.duedisk("simulate --json --read-rate 36 --seeds 1 --requests 10000000")) {
            assertThat(simulate.finish().succeeded().json().get(0).path("reads").asLong())
                    .isEqualTo(10_000_000);
        }
    }
}
