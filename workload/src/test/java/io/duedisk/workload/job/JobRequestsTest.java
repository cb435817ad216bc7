package io.duedisk.workload.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.duedisk.workload.Arrival;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.Traffic;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The requests of jobs with files, zones, priorities and an order. The offsets are those of fio 3.33's I/O log. */
class JobRequestsTest {
    private static final String FILES = "ioengine=libaio [a] ";

    /** In KiB, each after the number of its file if that is not the first. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size=32k rw=write:12k                                   | 0 16 0 16 0 16 0 16
            size=20k rw=write:12k                                   | 0 16
            size=28k nrfiles=3                                      | 0 1:0 2:0 4 1:4 2:4
            size=16k filename=x:y                                   | 0 1:0 4 1:4
            size=16k filename=x:y nrfiles=1                         | 0 4 8 12
            size=16k nrfiles=2 file_service_type=sequential         | 0 4 1:0 1:4
            size=24k nrfiles=2 file_service_type=roundrobin:2       | 0 4 1:0 1:4 8 1:8
            size=24k nrfiles=3 openfiles=2                          | 0 1:0 4 1:4 2:0 2:4
            size=16k nrfiles=2 loops=2                              | 0 1:0 4 1:4 0 1:0 4 1:4
            size=16k nrfiles=2 filename_format=f$jobnum             | 0 0 4 4
            filesize=16k nrfiles=2 size=20k                         | 0 1:0 4 1:4 8
            filesize=8k nrfiles=2 size=64k                          | 0 1:0 4 1:4
            filesize=16k offset=4k                                  | 4 8 12
            filesize=32k size=50%                                   | 0 4 8 12
            size=32k zonemode=strided zonesize=8k zoneskip=16k      | 0 4 24 28 0 4 24 28
            size=32k zonemode=strided zonesize=16k zonerange=8k zoneskip=8k | 0 4 0 4 16 20 16 20
            size=68k zonemode=strided zonesize=12k zoneskip=20k     | 0 4 8 32 36 40 64
            """)
    void aJobOnFilesGoesWhereFiosDoes(String lines, String offsets) {
        assertThat(Jobs.sent(Jobs.workload(FILES + lines, Jobs.LARGE_DISK)).stream()
                        .map(request -> request.offset() / 1024)
                        .map(kib -> (kib < 1024 ? "" : kib / 1024 + ":") + kib % 1024))
                .containsExactly(offsets.split(" "));
    }

    @Test
    void randomReadsAndWritesOfTwoSizesEndEarlyUnlessThereIsNoMap() {
        JobWorkload jobs = Jobs.workload("[a] rw=randrw bs=4k,16k", Jobs.DISK);
        assertThat(LongStream.range(0, 300)
                                .map(seed -> bytes(Jobs.sent(jobs.open(seed))))
                                .average()
                                .orElseThrow()
                        / 1024_000)
                .isCloseTo(Math.E - 2, within(0.05));
        assertThat(bytes(Jobs.sent("[a] rw=randrw bs=4k,16k norandommap"))).isGreaterThanOrEqualTo(1024_000);
    }

    private static long bytes(List<Arrival> requests) {
        return requests.stream().mapToLong(Arrival::length).sum();
    }

    /** Each request's class, and its time in ms. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size=4k [a] startdelay=1 [b] stonewall                               | b0 a1000
            size=4k [a] startdelay=1 [b] wait_for=a                              | a1000 b1010
            size=4k [a] [b] stonewall startdelay=5ms [c] size=8k                 | a0 c0 c20 b30
            exitall [a] size=8k [b] rate_iops=50 [c] size=4k stonewall           | a0 b0 a10 b20 c40
            exitall [a] size=4k [b] startdelay=1 [c] size=4k new_group startdelay=2 | a0 c2000
            exitall exit_what=all [a] size=4k [b] stonewall                      | a0
            exitall [a] rate_iops=1 runtime=2 [b] thinktime=900ms                | a0 b0 b920 a1000 b1830
            [a] time_based runtime=10sec                                         | a0
            """)
    void jobsStartAndStopByFiosRule(String lines, String requests) {
        assertThat(Jobs.sent(lines).stream().map(request -> request.className() + request.timeNanos() / Jobs.MS))
                .containsExactly(requests.split(" "));
    }

    /** The budgets of a read, a write and a flush, in ms. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uri=/a@50ms                 |    |    |    | 50 50 50
            uri=/a@50ms                 | 7  | 8  | 9  | 7 7 7
            uri=/a@50ms                 |    | 8  | 0  | 50 0 none
            uri=/a@none                 |    | 8  | 9  | none none none
            uri=/50ms                   |    |    |    | 50 0 none
            ioengine=psync              |    | 8  |    | 8 8 8
            latency_target=20ms         |    | 8  |    | 20 20 20
            max_latency=20000,30ms      |    |    |    | 20 30 30
            """)
    void aDeadlineCoversWritesAndFlushes(String line, Long byClass, Long general, Long writes, String budgets) {
        Deadlines deadlines = new Deadlines(
                budget(byClass).map(own -> Map.of("a", own)).orElse(Map.of()), budget(general), budget(writes));
        List<Arrival> sent =
                Jobs.sent(JobWorkload.fit(Jobs.file("[a] rw=rw size=80k fsync=1 " + line), Jobs.DISK, deadlines));
        assertThat(Stream.of(Op.values())
                        .flatMap(op -> sent.stream()
                                .filter(request -> request.op() == op)
                                .map(request -> request.hasDeadline() ? "" + request.budgetNanos() / Jobs.MS : "none")
                                .distinct()))
                .containsExactly(budgets.split(" "));
    }

    private static Optional<Budget> budget(Long millis) {
        return Optional.ofNullable(millis).map(given -> Budget.fixed(given * Jobs.MS));
    }

    @Test
    void aLateWriteNeverFallsBackToThePapersRule() {
        assertThat(new Arrival(0, true, 0, 1, 5).budgetAfter(9)).isEqualTo(1);
        assertThat(new Arrival(0, true, 0, 1, 0).budgetAfter(9)).isZero();
    }

    /** Each class with its priority, and its share of the requests to the nearest 5%. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            prioclass=3                                              | a:IDLE:100
            cmdprio_percentage=20                                    | a:BE:80 a-rt:RT:20
            cmdprio_percentage=100 cmdprio_class=3                   | a:IDLE:100
            rw=randrw cmdprio_percentage=0,100 prioclass=3           | a:IDLE:50 a-rt:RT:50
            cmdprio_percentage=30 cmdprio_class=2 cmdprio_hint=1     | a:BE:70 a-be-hint1:BE:30
            bssplit=4k/50:8k/50 cmdprio_bssplit=8k/20:8k/40/3/0      | a:BE:70 a-rt:RT:10 a-idle:IDLE:20
            """)
    void aShareWithAnotherPriorityIsAClassOfItsOwn(String lines, String classes) {
        JobWorkload jobs =
                Jobs.workload("[a] rw=randread norandommap io_size=1g number_ios=4000 iodepth=32 " + lines, Jobs.DISK);
        List<Arrival> sent = Jobs.sent(jobs);
        assertThat(jobs.classes().stream().map(name -> {
                    List<Arrival> own = sent.stream()
                            .filter(request -> request.className().equals(name))
                            .toList();
                    return name + ":" + own.get(0).sender().priority() + ":" + 5 * Math.round(own.size() / 200.0);
                }))
                .containsExactly(classes.split(" "));
        assertThat(sent).filteredOn(request -> request.timeNanos() == 0).hasSize(32);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a] rate_iops=90                     |
            [a] rate_iops=200                    | a: the rate was more than the disk could keep
            [a] [b] stonewall                    | b: the job never started, because the run ended first
            [a] [b] startdelay=5 numjobs=2       | b: a copy of the job never started
            [a] size=8k ramp_time=1              | a: the job ended within its ramp of 1s
            """)
    void aFinishedRunSaysWhatWentAmiss(String lines, String note) {
        Traffic traffic = Jobs.workload(lines, Jobs.DISK).open(1).limit(Long.MAX_VALUE, 2000 * Jobs.MS);
        Jobs.sent(traffic);
        assertThat(traffic.notes()).hasSize(note == null ? 0 : 1).allMatch(text -> text.startsWith(note));
    }
}
