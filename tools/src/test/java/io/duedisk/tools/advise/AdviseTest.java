package io.duedisk.tools.advise;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.platform.cli.Cli;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdviseTest {
    private static final String JOB = """
            [global]
            ioengine=libaio
            direct=1
            time_based
            runtime=6
            [get]
            rw=randread
            numjobs=8
            rate_iops=5
            rate_process=poisson
            [crawl]
            rw=randrw
            rwmixread=80
            iodepth=16
            """;

    private static final String SHEET = """
            capacity = 4 TB
            rpm = 5400
            outer-mb-per-s = 180
            inner-mb-per-s = 90
            average-seek-ms = 12
            """;

    @TempDir
    static Path folder;

    private static String load;
    private static JsonNode rows;

    @BeforeAll
    static void adviseOnce() throws IOException {
        load = "--disk nearline-8tb --deadline get=120ms --miss 5% --seeds 1 --job "
                + Files.writeString(folder.resolve("load.fio"), JOB);
        rows = Outcome.of("advise --json --drive /dev/sdq " + load + " --fio-job " + folder.resolve("check.fio")
                        + " --report " + folder.resolve("advice.html"))
                .succeeded()
                .json();
    }

    private static List<String> texts(JsonNode array) {
        List<String> texts = new ArrayList<>();
        array.forEach(each -> texts.add(each.asText()));
        return texts;
    }

    @Test
    void aPriorityRescuesReadsFromADeepBackground() {
        assertThat(rows.findValuesAsText("tier"))
                .containsExactly("linux-default", "linux-tuned", "linux-hints", "daemon", "firmware");
        assertThat(rows.at("/0/commands")).isEmpty();
        assertThat(rows.at("/1/rate").asDouble())
                .isGreaterThan(Math.max(40, 2 * rows.at("/0/rate").asDouble()));
        assertThat(texts(rows.at("/1/commands")))
                .contains(
                        "echo mq-deadline > /sys/block/sdq/queue/scheduler",
                        "ionice -c 3 COMMAND  # run crawl this way");
        assertThat(texts(rows.at("/2/commands"))).contains("echo 1 > /sys/block/sdq/device/ncq_prio_enable");
    }

    @Test
    void eachRowsOptionsGiveItsFigureThroughCapacity() {
        for (JsonNode row : rows) {
            JsonNode again = Outcome.of("capacity --json " + load + " " + String.join(" ", texts(row.path("options"))))
                    .succeeded()
                    .json()
                    .get(0);
            assertThat(again.path("rate")).isEqualTo(row.path("rate"));
            assertThat(again.path("classes")).isEqualTo(row.path("classes"));
        }
    }

    @Test
    void theCapMeetsTheTargetWithoutPriorities() {
        JsonNode cap = rows.at("/1/cap");
        String options = String.join(" ", texts(cap.path("options")));
        assertThat(options).contains("--cap crawl=").doesNotContain("--priority");
        String run = "simulate --json --seeds 20 " + load.replace("--miss 5% --seeds 1 ", "") + " --scale "
                + cap.path("amount").asDouble() / 40 + " ";
        assertThat(missed(run + options)).isLessThan(10);
        assertThat(missed(run + options.replaceAll(" --cap .*", ""))).isGreaterThan(20);
    }

    private static double missed(String line) {
        return Outcome.of(line).succeeded().json().at("/0/missed_pct").asDouble();
    }

    @Test
    void theCheckOnlyReadsAndFioTakesIt() throws IOException {
        Path job = folder.resolve("check.fio");
        assertThat(Files.readAllLines(job))
                .contains("filename=/dev/sdq", "[crawl]", "prioclass=3")
                .anyMatch(line -> line.contains("writes are left out"))
                .anyMatch(line -> line.matches("# +get +read( +[\\d.]+){4}"))
                .filteredOn(line -> line.startsWith("rw="))
                .containsExactly("rw=randread", "rw=randread");
        Path own = Files.writeString(
                folder.resolve("own.fio"),
                Files.readString(job)
                        .replace("/dev/sdq", folder.resolve("image").toString()));
        assertThat(Child.run("fio", "--readonly", "--parse-only", own.toString())
                        .status())
                .isZero();
        assertThat(folder.resolve("advice.html"))
                .content()
                .contains(
                        "What to set",
                        "data:image/png",
                        "page cache",
                        "prioclass",
                        "duedisk advise --disk nearline-8tb");
    }

    @Test
    void itSaysToChangeNothingAndWritesOnlyWhereItIsTold() throws IOException {
        Path job = folder.resolve("writes.fio");
        Outcome outcome = Outcome.of("advise --deadline 300ms --read-rate 3 --write-rate 1 --write-deadline 1s --disk"
                        + " sas-15k --requests 300 --seeds 1 --miss 5% --fio-overwrites /scratch/a:b --fio-job " + job)
                .succeeded();
        assertThat(outcome.out()).startsWith("Change nothing").doesNotContain("echo");
        assertThat(Files.readAllLines(job))
                .contains("# IT OVERWRITES /scratch/a:b.", "filename=/scratch/a\\:b", "rw=randwrite");
    }

    @Test
    void aLoadOfWritesGetsItsCaveatsAndNoCheckThatCannotFail() throws IOException {
        Path jobs = Files.writeString(folder.resolve("recorder.fio"), """
                [global]
                direct=1
                time_based
                runtime=2
                [camera]
                rw=randwrite
                rate_iops=60
                [playback]
                rw=randread
                rate_iops=5
                [index]
                rw=randwrite
                fsync=1
                thinktime=2s
                """);
        // With no queue there are few settings to try.
        Path disk = Files.writeString(folder.resolve("plain.disk"), SHEET + "queue-depth = 1\nncq-priority = off\n");
        Path check = folder.resolve("recorder-check.fio");
        Outcome outcome = Outcome.of("advise --disk " + disk + " --deadline camera=10ms --deadline playback=1s"
                        + " --vary camera --by jobs --miss 20% --seeds 1 --job " + jobs + " --fio-job " + check)
                .succeeded();
        assertThat(outcome.out())
                .containsPattern("That is [\\d.]+ requests a second \\([\\d.]+ MB/s\\)")
                .containsPattern("the p99s are camera \\d+ ms, playback \\d+ ms")
                .contains("the writes of camera count as done", "index syncs its writes but has no deadline");
        assertThat(outcome.err()).contains("its check needs --fio-overwrites");
        assertThat(check).doesNotExist();
    }

    @Test
    void firmwareThatAProfileLeavesOutIsSaidToBeAssumed() throws IOException {
        Path profile = Files.writeString(folder.resolve("nas.disk"), SHEET);
        String options = " --deadline 100ms --seeds 1 --requests 100 --disk " + profile;
        for (String command : List.of("advise", "capacity --policy ed", "simulate --policy none")) {
            assertThat(Outcome.of(command + options).succeeded().err()).contains("typical ones were assumed");
        }
        assertThat(Outcome.of("simulate --policy ed" + options).succeeded().err())
                .doesNotContain("were assumed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --drive sdb1                           | whole SATA or SAS drive
            --fio-overwrites /dev/sdb              | needs --fio-job
            --fio-overwrites $X --fio-job a.fio    | not an absolute path
            --read-rate 1,2 --write-rate 1         | one mix
            --on-miss drop                         | Linux drops no late read
            --fio-job a.html --report a.html       | would overwrite
            """)
    void badInputIsRefusedBeforeAnyWork(String options, String cause) {
        Outcome outcome = Outcome.of("advise " + options);
        assertThat(outcome.status()).isEqualTo(Cli.BAD_INPUT);
        assertThat(outcome.err()).contains(cause);
    }
}
