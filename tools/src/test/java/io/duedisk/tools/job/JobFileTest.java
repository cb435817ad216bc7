package io.duedisk.tools.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.platform.text.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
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
        assertThat(Runs.sent(Runs.workload(file, Runs.DISK)))
                .hasSize(8)
                .allMatch(request -> request.className().equals("vidéo"))
                .isEqualTo(Runs.sent(Runs.workload(FILE.getBytes(UTF_8), Runs.DISK)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a] bs=8k                                  | 8192
            [a] bs=8KB                                 | 8192
            [a] bs=8KiB                                | 8000
            [a] bs=8KiB kb_base=1000                   | 8192
            [a] bs=8k kb_base=1000                     | 8000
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
        assertThat(Runs.sent(lines).get(0).length()).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [a] uri=nbd://h:1/video@50ms                       | video  | 50   | 0
            [a] uri=${UNSET}/backup@none                       | backup | none | none
            [a] uri=nbd+unix:///a%20b+c%4050ms?socket=/tmp/s   | a b+c  | 50   | 0
            [a] uri=nbd://h/none                               | a      | none | 0
            [a] uri=nbd://h name=b                             | b      | 80   | 0
            [a] ioengine=libaio filename=/dev/sdz              | a      | none | none
            """)
    void theExportGivesTheClassAndItsDeadlines(String lines, String className, String readMs, String writeMs) {
        assertThat(Runs.sent(lines + " rw=rw size=64k")).allSatisfy(request -> {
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
            [a] ioengine=psync direct=0             | f:5: 'direct=0': the page cache
            [a] include                             | opens no other
            [a] size=1.5g                           | write a whole number
            [a] size=(2*1024)                       | arithmetic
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
            [a] uri=nbd://h [b] uri=nbd://i         | f:6: 'uri=nbd://i': duedisk models one disk
            [=a]                                    | cannot be a class
            [a] wait_for=b [b]                      | no job above
            [GLOBAL]                                | write [global]
            bs=4k                                   | there is no job
            """)
    void whatIsNotModelledIsRefusedByNameAndLine(String lines, String message) {
        assertThatThrownBy(() -> Runs.workload(lines, Runs.DISK))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void theNumberOfClassesIsBounded() {
        String jobs = IntStream.range(0, 33).mapToObj(i -> "[j" + i + "]").collect(Collectors.joining(" "));
        assertThatThrownBy(() -> Runs.workload(jobs, Runs.DISK)).hasMessageContaining("'[j32]': a file has at most 32");
        assertThat(Runs.workload("name=one " + jobs, Runs.DISK).classes()).containsExactly("one");
    }
}
