package io.duedisk.tools.measure;

import static io.duedisk.tools.measure.FioReports.RANDOM;
import static io.duedisk.tools.measure.FioReports.job;
import static io.duedisk.tools.measure.FioReports.report;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.platform.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FioResultsTest {
    private static final double[] ONE_AT_A_TIME = {5, 7, 8, 11, 13, 15, 18, 19, 22};
    private static final String SINGLE = job(0, "iodepth=1", 1, 75, ONE_AT_A_TIME);

    @Test
    void readsReportsAmongNotices(@TempDir Path folder) throws IOException {
        String text = "fio: file {x} exceeds 32-bit tausworthe random generator.\n" + report(RANDOM, SINGLE)
                + "Run status group 0 (all jobs):\n" + report("", job(0, RANDOM + "iodepth=8", 8, 120));
        List<FioEntry> entries = FioOutput.read(Files.writeString(folder.resolve("a.json"), text, UTF_16));
        List<ReadResult> results = of(entries, OptionalLong.empty()).results();
        assertThat(results).extracting(ReadResult::test).containsExactly(whole(1), whole(8));
        assertThat(results).extracting(ReadResult::iops).containsExactly(75.0, 120.0);
        assertThat(results.get(0).millisAt(99)).isEqualTo(22);
        assertThat(results.get(1).percentiles()).isEmpty();
    }

    @Test
    void copiesOfAJobAreOneQueueWithOrWithoutGroupReporting() throws IOException {
        String copy = job(0, "iodepth=2 numjobs=2", 2, 50, ONE_AT_A_TIME);
        String grouped = job(0, "iodepth=2 numjobs=2 group_reporting=1", 4, 100, ONE_AT_A_TIME);
        assertThat(of(report(RANDOM, copy, copy)).results())
                .isEqualTo(of(report(RANDOM, grouped)).results())
                .singleElement()
                .matches(result -> result.test().equals(whole(4)) && result.iops() == 100);
    }

    @Test
    void onlyTheLastOfPeriodicReportsCounts() throws IOException {
        String text = report(RANDOM, job(0, "iodepth=1", 1, 60)) + report(RANDOM, SINGLE);
        assertThat(of(text).results()).extracting(ReadResult::iops).containsExactly(75.0);
    }

    @Test
    void aTailOfFewerReadsThanTheQueueHoldsIsNotUsed() throws IOException {
        ReadResult result = of(report(RANDOM, job(0, "iodepth=32", 32, 40, ONE_AT_A_TIME)))
                .results()
                .get(0);
        assertThat(result.percentiles()).containsKey(95).doesNotContainKey(99);
    }

    @Test
    void theBytesOfARampDoNotChangeTheBlockSize() throws IOException {
        String text = report(RANDOM, job(0, "bs=64k ramp_time=1", 1, 75)).replace("18432000", "299000000");
        assertThat(of(text).results().get(0).test().blockBytes()).isEqualTo(65_536);
    }

    @Test
    void aLongTailInOneTestIsAWarningAndInTwoARefusal() throws IOException {
        double[] disturbed = {2, 2.3, 3, 5, 7, 9, 12, 21, 30};
        String narrow = job(1, "size=1%", 1, 120, disturbed);
        assertThat(of(report(RANDOM, SINGLE, narrow)).warnings())
                .singleElement()
                .asString()
                .contains("busy");
        refuses(report(RANDOM, SINGLE, narrow, job(2, "size=10%", 1, 110, disturbed)), "seems busy");
    }

    @Test
    void aSynchronousEngineCountsAtDepthOne() throws IOException {
        Measurements read = of(report(RANDOM, job(0, "ioengine=psync iodepth=32", 1, 75)));
        assertThat(read.results()).extracting(ReadResult::test).containsExactly(whole(1));
        assertThat(read.warnings()).singleElement().asString().contains("psync is synchronous");
    }

    @Test
    void withoutOptionsTheLatenciesGiveTheDepth() throws IOException {
        Measurements read = of(report("", job(0, "", 15.9, 150)));
        assertThat(read.results()).extracting(ReadResult::test).containsExactly(whole(16));
        assertThat(read.warnings()).singleElement().asString().contains("no options");
    }

    @Test
    void aRangeInBytesIsAShareOfTheCapacity() throws IOException {
        String text = report(RANDOM, SINGLE, job(1, "offset=256g size=128g", 1, 110));
        assertThat(of(FioOutput.parse("a", text), OptionalLong.of(1L << 40)).results())
                .extracting(ReadResult::test)
                .containsExactly(new ReadTest(true, 4096, 1, 0.25, 0.125), whole(1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rate_iops=50                 | 1  | limited, by rate_iops
            direct=0                     | 1  | buffered
            size=1g                      | 1  | --capacity
            random_distribution=zipf:1.2 | 1  | not uniform
            bssplit=4k/50:64k/50         | 1  | bssplit
            filename=/dev/sdx:/dev/sdy   | 1  | several files
            rw=read                      | 1  | under 64KiB
            iodepth=16                   | 3  | kept 3.0 reads in flight
            iodepth=64                   | 64 | Linux may have sorted
            """)
    void leavesOutWhatWouldMislead(String options, double inFlight, String reason) throws IOException {
        String misleading = job(1, options, inFlight, 140);
        Measurements read = of(report(RANDOM, SINGLE, misleading));
        assertThat(read.results()).extracting(ReadResult::iops).containsExactly(75.0);
        assertThat(read.warnings()).singleElement().asString().contains("left out", reason);
        refuses(report(RANDOM, misleading), reason);
    }

    @Test
    void refusesResultsOfSomethingElse() {
        String plain = report(RANDOM, SINGLE);
        refuses(plain.replace("{\"io_bytes\" : 0}", "{\"io_bytes\" : 4096}"), "it writes");
        refuses(report(RANDOM, SINGLE, job(0, "iodepth=4", 4, 90)), "different jobs ran at once");
        refuses(report(RANDOM, SINGLE, job(1, "iodepth=4 new_group=", 4, 90)), "different jobs ran at once");
        refuses(report(RANDOM, job(0, "size=10%", 1, 110)), "at least half of the drive");
        refuses(plain.replace("\"max\" : 0", "\"max\" : 30000000000"), "stalled");
        refuses(report(RANDOM, job(0, "", 1, 9000)), "SSD");
        refuses(report(RANDOM, job(0, "", 1, 110, 0.1, 0.1, 0.1, 0.2, 11, 14, 17, 19, 22)), "cached");
        refuses(report(RANDOM, SINGLE, job(1, "iodepth=32", 32, 600)), "array");
        refuses(report(RANDOM, job(0, "", 1, 60, 5, 7, 8, 11, 14, 17, 28, 35, 50)), "busy");
        refuses(plain.replace("\"jobs\"", "\"disk_util\" : [{\"read_ios\" : 5400}], \"jobs\""), "busy");
    }

    @Test
    void refusesAFailedOrDamagedReport() {
        String plain = report(RANDOM, SINGLE);
        refuses(plain.replace("\"error\" : 0", "\"error\" : 5"), "failed with error 5");
        refuses("fio: terminating on signal 2\n" + plain, "interrupted");
        refuses(plain.substring(0, plain.indexOf("\"write\"")), "a.json:11: fio's JSON is cut short");
        refuses(plain.replace("\"iops\"", "\"other\""), "read/iops is missing");
        refuses("read: IOPS=75, BW=300KiB/s", "--output-format=json");
        refuses("{\"rows\": []}", "no jobs");
    }

    private static void refuses(String text, String cause) {
        assertThatThrownBy(() -> of(text)).isInstanceOf(BadInputException.class).hasMessageContaining(cause);
    }

    private static Measurements of(String text) throws IOException {
        return of(FioOutput.parse("a.json", text), OptionalLong.empty());
    }

    private static Measurements of(List<FioEntry> entries, OptionalLong capacity) {
        return Measurements.of(entries, capacity, 32, Optional.empty());
    }

    private static ReadTest whole(int depth) {
        return new ReadTest(true, 4096, depth, 0, 1);
    }
}
