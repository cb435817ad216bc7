package io.duedisk.tools.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.tools.support.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The capacity of job files: by jobs, by depth, for one class, and above a floor. */
class JobCapacityTest {
    private static final String JOBS = "src/test/resources/jobs/";

    /** Every access takes 10 ms, so the disk does 100 a second under any policy. */
    private static final String CONSTANT =
            "capacity --policy mq-deadline --seek-factor 0 --disk-constant 10ms --seeds 2 ";

    @TempDir
    Path folder;

    @Test
    void theFilmsThatItCountsMeetTheTargetWhenWrittenOutAndMoreDoNot() throws IOException {
        String setup = " --disk " + JOBS + "nas.disk --policy fd-scan --job ";
        Outcome outcome = Outcome.of("capacity --json --by jobs --seeds 4" + setup + JOBS + "films.fio")
                .succeeded();
        int count = outcome.json().at("/0/count").asInt();
        assertThat(count).isBetween(22, 24);
        assertThat(outcome.err())
                .contains("fd-scan carries " + count + " video jobs", "That leaves scrub 1.", "--floor");
        assertThat(missedByFilms(count, setup)).isLessThan(1.3);
        assertThat(missedByFilms(count + 3, setup)).isGreaterThan(1.3);
    }

    private double missedByFilms(int count, String setup) throws IOException {
        long bytesEach = (long) (0.28 * 4e12 / count) >> 20 << 20;
        String films = Files.readString(Path.of(JOBS + "films.fio"))
                .replace("numjobs=4", "numjobs=" + count)
                .replace("=7%", "=" + bytesEach);
        return best("simulate --seed 7000 --seeds 6" + setup + Files.writeString(folder.resolve("films.fio"), films))
                .path("missed_pct")
                .asDouble();
    }

    /** Sixteen cameras write 16 MiB/s, and it is the disk's bandwidth that stops more, not their deadline of 10 s. */
    @Test
    void writesWithALongDeadlineHaveACapacity() {
        JsonNode row = best("capacity --disk nearline-8tb --policy mq-deadline --seeds 1 --deadline cam=10s --job "
                + JOBS + "cameras.fio");
        assertThat(row.path("scale").asDouble()).isGreaterThan(2);
        assertThat(row.path("count").isNull()).isTrue();
    }

    @Test
    void aJobOfSixteenMillionRequestsIsSearchedInShortRuns() {
        String search = "capacity --disk nearline-8tb --policy mq-deadline --seeds 2 --deadline 100ms --job " + JOBS
                + "no-runtime.fio";
        JsonNode row = best(search);
        assertThat(row.path("reads").asLong()).isBetween(5000L, 7000L);
        assertThat(row.path("rate").asDouble()).isGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource({"video, rate", "database, depth", "two-deadlines, rate"})
    void everyExampleHasAnAnswer(String example, String by) {
        JsonNode row = best(
                "capacity --disk nearline-8tb --policy fd-scan --miss 5% --seeds 1 --duration 15s --job ../examples/"
                        + example + ".fio");
        assertThat(row.path("by").asText()).isEqualTo(by);
        assertThat(row.path("rate").asDouble()).isPositive();
    }

    /** At depth n a read takes n accesses. */
    @Test
    void latencyTargetAsksForTheDeepestQueueThatMeetsIt() throws IOException {
        Path job = job("[db]\nrw=randread\nlatency_target=55ms\nlatency_percentile=95\n");
        JsonNode row = best(CONSTANT + "--fifo-batch 1 --read-expire 0 --job " + job);
        assertThat(row.path("count").asInt()).isEqualTo(5);
        assertThat(row.path("rate").asDouble()).isCloseTo(100, within(1.0));
        assertThat(row.path("target_missed_pct").asDouble()).isEqualTo(5);
    }

    /** The scrub's floor is 50 reads a second, and the steady job keeps its 10, which leaves 40. */
    @Test
    void oneClassIsRaisedUntilAnotherReachesItsFloor() throws IOException {
        Path job = job("rw=randread\n[web]\nrate_iops=5\n[steady]\nrate_iops=10\n[scrub]\n");
        String search = CONSTANT + "--deadline web=5s --vary web --floor scrub=200KiB/s --job " + job;
        JsonNode row = best(search);
        assertThat(row.path("limit").asText()).isEqualTo("floor");
        assertThat(row.path("rate").asDouble()).isBetween(38.5, 40.5);
        assertThat(row.at("/classes/1/iops").asDouble()).isCloseTo(10, within(0.2));
        assertThat(Outcome.of(search).out()).containsPattern("load .* --scale web=(7\\.[7-9]|8)");
        assertThat(best(search + " --floor web=1MB/s").path("reason").asText())
                .contains("gives web 0.1", "below its floor");
    }

    @ParameterizedTest
    @CsvSource({
        "--floor scrub=20MB/s, has no class",
        "--floor default=20, is not a bandwidth",
        "--floor default=20Mb/s, is not a bandwidth",
        "--floor 20MB/s, names no class",
        "--vary video, has no class",
        "--by jobs, only a job file",
        "--requests 1, too few requests"
    })
    void aQuestionThatCannotBeAnsweredIsRefused(String options, String cause) {
        Outcome outcome = Outcome.of("capacity " + options);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains(cause);
    }

    /** The k-buffer takes every write at once, so only flushes can miss, and they are a ninth of the requests. */
    @Test
    void flushesCannotHideAmongTheWritesOfTheirClass() throws IOException {
        Path job = job("[log]\nrw=randwrite\nrate_iops=20\nrate_process=poisson\niodepth=16\nfsync=8\n");
        JsonNode row = best(CONSTANT + "--deadline log=25ms --miss 10% --job " + job);

        assertThat(row.at("/classes/0/missed_flush_pct").asDouble()).isBetween(5.0, 10.0);
    }

    @Test
    void tooFewRequestsForTheTargetGiveNoCapacity() {
        JsonNode row = best(CONSTANT + "--deadline 50ms --requests 200 --miss 0.01%");
        assertThat(row.path("rate").isNull()).isTrue();
        assertThat(row.path("reason").asText()).contains("400 requests", "too few");
    }

    private Path job(String sections) throws IOException {
        return Files.writeString(
                folder.resolve("job.fio"), "[global]\nioengine=libaio\ndirect=1\ntime_based\nruntime=20\n" + sections);
    }

    private static JsonNode best(String line) {
        return Outcome.of(line + " --json").succeeded().json().get(0);
    }
}
