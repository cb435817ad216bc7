package io.duedisk.workload.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.workload.Arrival;
import io.duedisk.workload.FioJob;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.Workload;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Raising a job file's load, and bounding its run. */
class JobVariationTest {
    private static final JobWorkload FILMS = Jobs.workload(
            "time_based runtime=1 [video] uri=/video@1s numjobs=4 rate_iops=2 size=60k offset_increment=60k"
                    + " [db] uri=/db@1s iodepth=2 offset=50% [scrub] uri=/scrub@none iodepth=3 offset=80%",
            Jobs.DISK);

    private static List<Long> firstOffsets(Workload workload, String className) {
        return Jobs.sent(workload).stream()
                .filter(request ->
                        request.timeNanos() == 0 && request.className().equals(className))
                .map(request -> request.offset() / 1024)
                .toList();
    }

    @Test
    void moreJobsShareTheSameSpan() {
        Variation jobs = FILMS.vary(Optional.of("video"), Optional.of(By.JOBS));
        assertThat(jobs.base()).isEqualTo(4);
        assertThat(firstOffsets(jobs.at(6), "video")).containsExactly(0L, 40L, 80L, 120L, 160L, 200L);
        assertThat(Jobs.sent(jobs.at(4))).isEqualTo(Jobs.sent(FILMS));
        assertThat(jobs.at(6).label()).isEqualTo("f with 6 x video");
    }

    @Test
    void theJobsWithADeadlineAddUpToTheCount() {
        Variation jobs = FILMS.vary(Optional.empty(), Optional.of(By.JOBS));
        assertThat(jobs.classes()).containsExactly("video", "db");
        assertThat(IntStream.rangeClosed(3, 40))
                .allMatch(count -> jobs.at(count).connections() == count + 1);
    }

    @Test
    void jobsThatAreWrittenAlikeStillAddUp() {
        Workload twins = Jobs.workload("fio --name=a --name=a".getBytes(UTF_8), Jobs.DISK);
        assertThat(twins.vary(Optional.empty(), Optional.of(By.JOBS)).at(3).connections())
                .isEqualTo(3);
    }

    @Test
    void depthIsRaisedOnlyInClosedLoopsWithADeadline() {
        Workload deeper = FILMS.vary(Optional.empty(), Optional.of(By.DEPTH)).at(7);
        assertThat(firstOffsets(deeper, "db")).hasSize(7);
        assertThat(firstOffsets(deeper, "scrub")).hasSize(3);
        assertThat(FILMS.classes()).filteredOn(FILMS::isBackground).containsExactly("scrub");
    }

    @Test
    void theDefaultIsTheRateWhereThereIsOne() {
        assertThat(FILMS.vary(Optional.empty(), Optional.empty()).at(20).readRate())
                .isEqualTo(20);
        assertThat(FILMS.vary(Optional.of("db"), Optional.empty()).by()).isEqualTo(By.DEPTH);
        assertThatThrownBy(() -> FILMS.vary(Optional.of("db"), Optional.of(By.RATE)))
                .hasMessageContaining("has a rate to multiply");
        assertThatThrownBy(() -> FILMS.vary(Optional.of("video"), Optional.of(By.DEPTH)))
                .hasMessageContaining("its depth has no effect");
    }

    @Test
    void aCapHoldsAClassToItsBandwidthHoweverItIsVaried() {
        Workload capped = FILMS.capped("db", 10 * 4096).capped("video", 4 * 4096);
        List<Arrival> sent =
                Jobs.sent(capped.vary(Optional.of("db"), Optional.of(By.JOBS)).at(2));
        assertThat(sent).filteredOn(request -> request.className().equals("db")).hasSize(10);
        assertThat(capped.scaled(3).readRate()).isEqualTo(4);
    }

    @Test
    void aVariedJobWrittenOutSendsTheSameRequests() {
        Workload varied =
                FILMS.scaled(2).vary(Optional.of("video"), Optional.of(By.JOBS)).at(6);
        StringBuilder lines = new StringBuilder("time_based runtime=1");
        for (FioJob job : varied.fioJobs()) {
            lines.append(" [" + job.className() + "]");
            job.options().forEach((key, value) -> lines.append(" " + key + "=" + value));
        }
        assertThat(Jobs.sent(lines.toString()))
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("budgetNanos")
                .isEqualTo(Jobs.sent(varied));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a] rate=400k                | rate | 40960,
            [a]                          | rate | 40960
            [a] rw=rw rwmixread=75       | rate | 30720,10240
            bs=16k [a] rw=rw bs=,8k      | bs   | 16k,8k
            bs=16k,32k [a] rw=rw bs=8k,  | bs   | 8k,32k
            """)
    void aJobWrittenOutKeepsItsCapAndWhatEachDirectionInherited(String lines, String option, String value) {
        Workload capped = Jobs.workload(lines, Jobs.DISK).capped("a", 40_960);
        assertThat(capped.fioJobs().get(0).options()).containsEntry(option, value);
    }

    @Test
    void copiesMakeUpForARateThatFioCannotWrite() {
        Workload jobs = Jobs.workload("[a] rw=randread numjobs=10 rate_iops=1 rate_process=poisson", Jobs.DISK)
                .scaled(1.4);
        assertThat(jobs.fioJobs().get(0).options())
                .containsEntry("numjobs", "14")
                .containsEntry("rate_iops", "1,");
    }

    @Test
    void aShortenedFileStillRunsEveryJobPastItsRamp() {
        Workload jobs = Jobs.workload("io_size=1t rate_iops=10 [a] ramp_time=2 [b] stonewall", Jobs.DISK)
                .shortened(30);
        assertThat(Jobs.sent(jobs).stream().collect(Collectors.groupingBy(Arrival::className, Collectors.counting())))
                .isEqualTo(Map.of("a", 50L, "b", 30L));
    }
}
