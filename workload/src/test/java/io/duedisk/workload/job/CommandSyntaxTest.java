package io.duedisk.workload.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.workload.Arrival;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A pasted command line means what the job file with the same options does. */
class CommandSyntaxTest {
    private static final String FILE =
            "ioengine=libaio direct=1 filename=/dev/sdx [a] rw=randread bs=8k iodepth=2 time_based runtime=1";

    private static JobWorkload read(String text) {
        return Jobs.workload(text.getBytes(UTF_8), Jobs.DISK);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fio --name=a BASE --rw=randread --bs=8k",
                "fio BASE --bs=4k --name a --rw randread --bs 8k",
                "fio --name=global BASE --name=a --readwrite=randread --blocksize=$SIZE",
                "sudo -E /usr/bin/fio -name=a BASE -rw=randread -bs 8k -thread -group_report",
                "# a comment\n$ fio --name='a' BASE \\ \r\n\r\n  --rw=\"randread\" \\\r\n  --bs=${SIZE} # another",
                "[root@host ~]# fio --name=a BASE\n--rw=randread\n--bs=8k --output-format json --minimal",
                "# fio --name=a BASE --rw=randread --bs=8k > out.txt 2>&1",
                "# fio --name=old\nme@host:~$ fio --name=a BASE \\\n> --rw=randread --bs=8k|tee --append log",
                "fio \u2013name=\u201ca\u201d BASE \u2014rw=randread --bs=8k; rm -rf /",
                "\u001b[01;32mme@host\u001b[00m:~$ fio --name=a BASE --rw=randread --bs=8k",
                "fio.exe ^\n --name=a BASE ^\n --rw=randread --bs=8k"
            })
    void everyFormGivesTheSameRequests(String command) {
        JobWorkload jobs = read(command.replace(
                "BASE", "--ioengine=libaio --direct=1 --filename=/dev/sdx --iodepth=2 --time_based --runtime=1"));
        assertThat(Jobs.sent(jobs)).hasSize(101).isEqualTo(Jobs.sent(FILE));
        assertThat(jobs.describe()).noneMatch(line -> line.startsWith("warning"));
    }

    @Test
    void aJobInheritsOnlyWhatComesBeforeTheFirstName() {
        assertThat(Jobs.sent(read("fio --number_ios=1 --name=a --bs=8k --name=b")))
                .extracting(Arrival::length)
                .containsExactly(8192, 4096);
    }

    @Test
    void otherLinesAreNotIgnoredInSilence() {
        assertThat(read("cd /mnt\nfio --name=a").describe())
                .anyMatch(line -> line.contains("f:1: only the fio command"));
    }

    @Test
    void aCommandInAJobFilesCommentIsAComment() {
        assertThat(read("# fio --name=a\n[b]").classes()).containsExactly("b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            fio --bs=4k                       | needs a --name
            fio --name                        | it needs a value
            fio --name=a --size=$(nproc)g     | no shell reads this
            fio --name=a --size=`nproc`g      | no shell reads this
            fio --name='a                     | a quote is not closed
            fio --name=a --time_based job.fio | 'job.fio' is not an option
            fio job.fio                       | give that file to --job
            fio --name=a --client=host        | '--client=host': duedisk does not know
            fio --name=a --bs $SECRET         | '--bs ${SECRET}': write a whole number
            ionice -c3 fio --name=a           | must start with fio
            fio --name=a; fio --name=b        | a second fio command
            fio --name=a && fio --name=b      | a second fio command
            """)
    void aMistakeIsNamed(String command, String cause) {
        assertThatThrownBy(() -> read(command))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
