package io.duedisk.tools.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Selection;
import io.duedisk.tools.simulate.Result;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which requests a job makes, and when, on a disk that takes 10 ms for each. */
class JobRunTest {
    private static final long MS = 1_000_000;

    /** The same as fio 3.33's own I/O log shows, in KiB. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size=18k                                           | 0 4 8 12 16
            rw=write:4k size=32k                               | 0 8 16 24
            rw=read:4k size=32k io_size=24k                    | 0 8 16 24 0 8
            size=8k io_size=20k                                | 0 4 0 4 0
            bs=12k size=32k loops=2                            | 0 12 24 0 12 24
            number_ios=2 loops=2                               | 0 4 8 12
            bs=100k size=30% offset=25%                        | 300 400 500
            bs=100k size=50% offset=80%                        | 800 900
            size=32k io_size=50%                               | 0 4 8 12
            size=4k numjobs=3 offset=8k offset_increment=100k  | 8 108 208
            size=8k time_based runtime=45ms                    | 0 4 0 4 0
            size=8k runtime=45ms                               | 0 4
            """)
    void aSequentialJobGoesWhereFiosDoes(String lines, String offsets) {
        assertThat(Runs.sent("[a] " + lines).stream().map(request -> "" + request.offset() / 1024))
                .containsExactly(offsets.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size=12k                                             | 0 10.1 20.2
            size=16k iodepth=2                                   | 0 0 10.1 20.1
            size=24k iodepth=3 iodepth_low=1                     | 0 0 0 20.1 20.1 40.1
            size=12k thinktime=5000                              | 0 15.1 30.2
            size=16k thinktime=5ms thinktime_blocks=2            | 0 10.1 25.2 35.3
            size=20k thinktime=5ms iodepth=3                     | 0 0 0 35.1 50.2
            size=12k ioengine=psync iodepth=8                    | 0 10.1 20.2
            size=12k rate_iops=1000                              | 0 1 2
            size=12k rate=8k startdelay=1                        | 1000 1500 2000
            size=20k rw=rw rate_iops=10,5                        | 0 0 100 200 200
            size=8k [b] size=4k stonewall [c] size=4k            | 0 10.1 20.2 20.2
            size=4k numjobs=2 [b] size=4k numjobs=2 stonewall    | 0 0 20.1 20.1
            size=8k [b] size=4k wait_for=a startdelay=5ms        | 0 10.1 20.2
            rate_iops=1 runtime=2 [b] size=4k stonewall          | 0 1000 2000
            """)
    void requestsGoWhenFiosWould(String lines, String timesMs) {
        assertThat(Runs.sent("[a] " + lines).stream().map(request -> Numbers.format(request.timeNanos() / 1e6)))
                .containsExactly(timesMs.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size=16k fsync=2               | write write flush write write flush
            size=12k fdatasync=2 end_fsync=1 | write write flush write flush
            size=8k fsync=1 rate_iops=10   | write flush write flush
            """)
    void flushesFollowTheirWrites(String lines, String ops) {
        assertThat(Runs.sent("[a] rw=write " + lines).stream()
                        .map(request -> request.op().label()))
                .containsExactly(ops.split(" "));
    }

    @Test
    void theRandomMapCoversEveryByteOnce() {
        List<Arrival> sent = new ArrayList<>(Runs.sent("[a] rw=randread bsrange=4k-16k offset=200k"));
        assertThat(sent.stream().map(Arrival::offset).toList())
                .isNotEqualTo(sent.stream().map(Arrival::offset).sorted().toList());
        sent.sort(Comparator.comparingLong(Arrival::offset));
        long end = 200 * 1024;
        for (Arrival request : sent) {
            assertThat(request.offset()).isEqualTo(end);
            end += request.length();
        }
        assertThat(end).isEqualTo(1000 * 1024);
        // Of 250 draws from 250 blocks, 1 - 1/e are distinct.
        assertThat(Runs.sent("[a] rw=randread norandommap").stream()
                        .map(Arrival::offset)
                        .distinct()
                        .count())
                .isBetween(140L, 175L);
    }

    @Test
    void mixesAndDistributionsHaveTheirShares() {
        String many = "[a] number_ios=20000 io_size=1g ";
        List<Arrival> mixed =
                Runs.sent(many + "rw=randrw rwmixread=10 rwmixwrite=30 bssplit=4k/:8k/50:64k/ norandommap");
        assertThat(share(mixed, Arrival::write)).isCloseTo(0.3, within(0.01));
        assertThat(share(mixed, request -> request.length() == 4096)).isCloseTo(0.25, within(0.02));

        List<Arrival> zipf = Runs.sent(many + "rw=randread random_distribution=zipf:1.2:0.5");
        double weights = IntStream.rangeClosed(1, 250)
                .mapToDouble(rank -> Math.pow(rank, -1.2))
                .sum();
        assertThat(share(zipf, request -> request.offset() == 500 * 1024)).isCloseTo(1 / weights, within(0.015));

        List<Arrival> zoned = Runs.sent(many + "rw=randread random_distribution=zoned:80/20:20/");
        assertThat(share(zoned, request -> request.offset() < 200 * 1024)).isCloseTo(0.8, within(0.01));
    }

    private static double share(List<Arrival> requests, Predicate<Arrival> test) {
        return (double) requests.stream().filter(test).count() / requests.size();
    }

    @Test
    void severalFilesLieSideBySide() {
        String files = "[a] ioengine=libaio numjobs=2 size=4k [b] ioengine=libaio filename=log size=4k";
        assertThat(Runs.sent(Runs.workload(files, PaperMechanics.DEFAULT)))
                .extracting(Arrival::offset)
                .containsExactly(0L, 1L << 20, 2L << 20);
        String placed = "ioengine=libaio size=4k [a] [b] offset=8k";
        assertThat(Runs.sent(placed)).extracting(Arrival::offset).containsExactly(0L, 8192L);
    }

    /** Reads are due each 5 ms and take 10, so the last of 100 ends at 1,000 ms, 505 ms after it was due. */
    @Test
    void anOpenLoopsLatencyCountsFromItsTimetable() {
        Result result = Runs.run(Runs.workload("[a] rate_iops=200 number_ios=100", Runs.DISK), Observer.NONE);
        assertThat(result.latencies().of("a", Op.READ).max()).isEqualTo(505);
    }

    @Test
    void aClassIsRatedOverItsOwnTimeWithoutItsRamp() {
        Result result = Runs.run(
                Runs.workload(
                        "time_based runtime=4 [slow] rate_iops=1 [busy] stonewall ramp_time=2 iodepth=2", Runs.DISK),
                Observer.NONE);
        Selection slow = result.of("slow");
        Selection busy = result.of("busy");
        assertThat(slow.iops()).isEqualTo(1);
        // One ends just as the ramp does, 400 in the runtime, and one 10 ms after it.
        assertThat(busy.count().total()).isEqualTo(402);
        assertThat(busy.iops()).isCloseTo(402 / 4.01, within(1e-9));
    }

    /** The daemon takes 256 from a connection, so a newcomer is served after that many, not after all 1,000. */
    @Test
    void aDeepJobShowsThePolicyOnlyWhatItsConnectionWould() {
        Result result = Runs.run(
                Runs.workload("[deep] iodepth=1000 io_size=4000k [late] size=4k startdelay=5ms", Runs.DISK),
                Observer.NONE);
        assertThat(result.latencies().of("late", Op.READ).max()).isEqualTo(2565);
        assertThat(result.latencies().of("deep", Op.READ).max()).isEqualTo(10_010);
    }

    @Test
    void scalingChangesOnlyTheOpenLoopsTimes() {
        Workload jobs = Runs.workload("[a] rw=randrw rate_iops=3,1 rate_process=poisson number_ios=50", Runs.DISK);
        List<Arrival> before = Runs.sent(jobs);
        List<Arrival> after = Runs.sent(jobs.scaled(2));
        assertThat(jobs.scaled(2).readRate()).isEqualTo(6);
        assertThat(after).hasSize(50).zipSatisfy(before, (fast, slow) -> {
            assertThat(fast.timeNanos()).isCloseTo(slow.timeNanos() / 2, within(1L));
            assertThat(List.of(fast.op(), fast.offset())).isEqualTo(List.of(slow.op(), slow.offset()));
        });
        assertThat(before.get(49).timeNanos()).isBetween(8000 * MS, 17_000 * MS);
    }
}
