package io.duedisk.workload.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.job.file.JobFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a job file's text means. */
class JobFileTest {
    private static final String FILE = """
            ; a comment
            [global]
            ioengine=libaio
            direct=1
            filename=/dev/sdz
            blocksize=${SIZE}  # another

            [vidéo]
            readwrite=randrw
            io_limit=64k
            """;

    static Stream<byte[]> theSameFileSavedOtherwise() {
        return Stream.of(
                ("\uFEFF" + FILE).getBytes(UTF_8),
                FILE.getBytes(StandardCharsets.UTF_16),
                FILE.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16LE),
                FILE.replace("\n", "\r").getBytes(UTF_8),
                FILE.replace("=", "\u00a0=\t").replace("\n", " \n  ").getBytes(UTF_8),
                FILE.replace("[vidéo]", "[ vidéo ]")
                        .replace("io_limit=64k", "IO_LIMIT=64KB")
                        .strip()
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource
    void theSameFileSavedOtherwise(byte[] file) {
        assertThat(Jobs.sent(Jobs.workload(file, Jobs.DISK)))
                .hasSize(8)
                .allMatch(request -> request.className().equals("vidéo"))
                .isEqualTo(Jobs.sent(Jobs.workload(FILE.getBytes(UTF_8), Jobs.DISK)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a] bs=8k                                  | 8192
            [a] bs=8KB                                 | 8192
            [a] bs=8KiB                                | 8000
            [a] bs=8KiB kb_base=1000                   | 8192
            [a] bs=8k kb_base=1000                     | 8000
            [a] bs=(2*3^2*1k)                          | 18432
            [a] bs=(3+5k)                              | 5123
            [a] bs=(1m/(2k)-7%4)                       | 509
            [a] bs=$pagesize*2                         | 8192
            [a] bs=0x200                               | 512
            [a] bs=8k,16k rw=write                     | 16384
            [a] bs=8k, rw=write                        | 4096
            bs=16k [a] bs=,8k                          | 16384
            bs=16k [a] bs=8k                           | 8192
            [a] [global] bs=8k                         | 4096
            [global-later] bs=8k [a]                   | 8192
            [a] bsrange=8k-8k bs=16k                   | 8192
            [a] bssplit=16k/100,8k/100 rw=write        | 8192
            verify=md5 nrfiles=2 [a] nrfiles=1         | 4096
            """)
    void sizesFollowFiosUnitsAndInheritance(String lines, int bytes) {
        assertThat(Jobs.sent(lines).get(0).length()).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a] uri=nbd://h:1/video@50ms                       | video  | 50   | 50
            [a] uri=${UNSET}/backup@none                       | backup | none | none
            [a] uri=nbd+unix:///a%20b+c%4050ms?socket=/tmp/s   | a b+c  | 50   | 50
            [a] uri=nbd://h/none                               | a      | none | 0
            [a] uri=nbd://h name=b                             | b      | 80   | 0
            [a] ioengine=libaio filename=/dev/sdz              | a      | none | none
            """)
    void theExportGivesTheClassAndItsDeadlines(String lines, String className, String readMs, String writeMs) {
        assertThat(Jobs.sent(lines + " rw=rw size=64k")).allSatisfy(request -> {
            assertThat(request.className()).isEqualTo(className);
            assertThat(request.hasDeadline() ? "" + request.budgetNanos() / 1_000_000 : "none")
                    .isEqualTo(request.write() ? writeMs : readMs);
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            [a] zonemode=zbd                        | f:4: 'zonemode=zbd': zonemode changes the I/O
            flow=1 [a]                              | f:3: 'flow=1': flow changes
            [a] iodpeth=4                           | f:4: 'iodpeth=4': duedisk does not know
            [a] cpuload=5 ioengine=cpuio            | f:5: 'ioengine=cpuio': this ioengine is not modelled
            [a] rw=randtrim                         | f:4: 'rw=randtrim': trims
            [a] rw=read:-4k                         | backwards
            [a] rw=write verify=md5                 | f:5: 'verify=md5': reading the writes back
            [a] bs=(1m/4k)                          | divide first
            [a] bs=(4k/0)                           | divides by zero
            [a] bs=(9^9^9)                          | too large
            [a] bs=(1.5*4k)                         | arithmetic takes whole numbers
            [a] runtime=(3*500ms)                   | whole seconds
            [a] zonemode=none zonesize=8k           | go together
            [a] cmdprio_bssplit=4k/60:4k/60         | add up to over 100
            [a] prioclass=4                         | from 0 to 3
            ioengine=psync [a] nrfiles=2            | needs its size and offset in bytes
            [a] size=1.5g                           | write a whole number
            [a] size=2*1024                         | only in parentheses
            [a] runtime=10min                       | such as 30s
            [a] size=${UNSET}                       | it needs a value ('UNSET' is not set
            [a] size=${SECRET}                      | f:4: 'size=${SECRET}': write a whole
            [a] size=99999999999999999999999t       | it must be from
            [a] size=999t                           | no disk is that large
            [a] bs=64m                              | from 1B to 32MiB
            [a] size=1k                             | cannot hold one block
            [a] numjobs=1000000000                  | from 1 to 1024
            numjobs=600 [a] [b]                     | at most 1024 jobs
            [a] numjobs=100 iodepth=60000           | depths add up
            [a] rate=1t                             | requests a second
            [a] rate=1m rate_iops=5                 | not both
            [a] rate=1m thinktime=5                 | cannot also think
            [a] numjobs=3 offset_increment=50%      | f:5: 'offset_increment=50%': copy 3
            [a] bssplit=4k/60:8k/60                 | add up to 100
            [a] random_distribution=zipf:1          | exactly 1
            [a] random_distribution=normal          | not modelled
            [a] uri=nbd://h/video@50                | an export's name is
            [=a]                                    | cannot be a class
            [a] wait_for=b [b]                      | no job above
            [GLOBAL]                                | write [global]
            bs=4k                                   | there is no job
            """)
    void whatIsNotModelledIsRefusedByNameAndLine(String lines, String message) {
        assertThatThrownBy(() -> Jobs.workload(lines, Jobs.DISK))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void theNumberOfClassesIsBounded() {
        String jobs = IntStream.range(0, 33).mapToObj(i -> "[j" + i + "]").collect(Collectors.joining(" "));
        assertThatThrownBy(() -> Jobs.workload(jobs, Jobs.DISK)).hasMessageContaining("'[j32]': a file has at most 32");
        assertThat(Jobs.workload(jobs.replace("]", "] name=one"), Jobs.DISK).classes())
                .containsExactly("one");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ioengine=libaio [a]                                        | without direct=1
            ioengine=libaio direct=0 [a]                               | without direct=1
            ioengine=libaio direct=1 buffered=1 [a]                    | without direct=1
            name=suite [a]                                             | a global name has no effect
            [a] runtime=10sec                                          | sec means microseconds
            [a] ioscheduler=bfq                                        | the default for --policy
            [a] prioclass=1 prio=3                                     | levels within a priority class are ignored
            [a] cmdprio_bssplit=4k/10/1/3                              | levels within a priority class are ignored
            [a] cmdprio_percentage=5 cmdprio_hint=2                    | --hints cdl
            [a] cmdprio_class=1                                        | no effect without cmdprio_percentage
            [a] startdelay=1 [b] stonewall                             | does not wait for a job above
            [a] rw=write:12k                                           | round again
            [a] rw=randrw bs=4k,16k                                    | end at a random point
            [a] numjobs=$ncpus                                         | depends on the machine
            [a] uri=nbd://h [b] uri=nbd://i                            | of nbd://h, nbd://i it runs only the jobs on nbd://h
            ioengine=libaio filename=/dev/x [a] filename=/dev/y        | adds to the filename above
            [a] wait_for_previous ramp_time=2 [b] stonewall            | measured after a ramp of 2s
            [a] [b] stonewall startdelay=1-2                           | b: after the jobs above, from 1s..2s into the run
            """)
    void theSummarySaysWhatWouldSurprise(String lines, String remark) {
        assertThat(Jobs.workload(lines, Jobs.DISK).describe()).anyMatch(line -> line.contains(remark));
    }

    @Test
    void onlyFilesInItsOwnFolderAreIncluded(@TempDir Path root) throws IOException {
        Path folder = Files.createDirectories(root.resolve("jobs/parts")).getParent();
        Files.writeString(root.resolve("outside"), "bs=1k");
        Files.createSymbolicLink(folder.resolve("link"), root.resolve("outside"));
        Files.writeString(folder.resolve("parts/common"), "size=16k\ninclude sizes");
        Files.writeString(folder.resolve("parts/sizes"), "bs=8k");
        Files.writeString(folder.resolve("loop"), "include loop");
        assertThat(Jobs.sent(including(folder, "parts/common")))
                .extracting(Arrival::length)
                .containsExactly(8192, 8192);
        for (String other : List.of("../outside", root.resolve("outside").toString(), "link", "missing", "parts")) {
            assertThatThrownBy(() -> including(folder, other)).hasMessageContaining("within the job file's own folder");
        }
        assertThatThrownBy(() -> including(folder, "loop")).hasMessageContaining("include itself");
    }

    private static JobWorkload including(Path folder, String name) throws IOException {
        Path file = Files.writeString(folder.resolve("job.fio"), "[a]\ninclude " + name);
        return JobWorkload.fit(JobFile.read(file, Optional.empty()), Jobs.DISK, Deadlines.NONE_GIVEN);
    }

    @Test
    void aJobOnSeveralDevicesGivesOneItsShare() {
        JobWorkload jobs = Jobs.workload(
                "ioengine=libaio [a] filename=/dev/x:/dev/y iodepth=8 size=64k [b] filename=/dev/y stonewall [c] filename=/dev/x rate_iops=5",
                Jobs.DISK);
        assertThat(jobs.classes()).containsExactly("a", "c");
        assertThat(jobs.describe().get(1)).contains("depth 4, in 32KiB");
        assertThat(jobs.describe().get(2)).contains("c: after the jobs above");
    }
}
