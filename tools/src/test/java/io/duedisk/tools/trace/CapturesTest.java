package io.duedisk.tools.trace;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the tracing tools really print. A request is written as its time in ms, r or w, and its bytes. */
class CapturesTest {
    private static final String BIOSNOOP = "TIME(s) COMM PID DISK T SECTOR BYTES";

    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a burst             | HEAD LAT(ms) / 0.1 a 1 sda R 8 512 100.00 / 0.2 a 1 sda R 80 512 200.00                       | 0r512 0r512      | run biosnoop with -Q
            queued time         | HEAD QUE(ms) LAT(ms) / 0.1 a 1 sda R 8 512 0.00 5.00 / 0.2 a 1 sda W 80 512 150.00 5.00       | 0w512 50r512     | its latency earlier
            unknown queued time | HEAD QUE(ms) LAT(ms) / 0.1 a 1 sda R 8 512 -1.000 5.000 / 0.2 a 1 sda R 0 512 18446744073709.55 5.00 | 0r512 100r512 | skipped 0
            a touching pattern  | HEAD P QUE(ms) LAT(ms) / 0.1 a 1 sda W 8 1048576S 1.00 5.00 / 0.2 a 1 sda W 8 512 ? 1.00 5.00 | 0w1048576 100w512 | biosnoop format
            a touching latency  | HEAD LAT(ms) / 2.0 a 1 sda W 8 10485761500.00 / 13.0 a 1 sda W 8 104857612000.00              | 0w1048576 500w1048576 | skipped 0
            a touching wait     | HEAD QUE(ms) LAT(ms) / 2.0 a 1 sda W 8 104857601500.00 5.00 / 2.0 a 1 sda W 8 512 0.00 5.00   | 0w10485760 1500w512 | skipped 0
            no header           | 0.1 a 2 1 sda R 8 512 R 2.00 5.00 / 0.2 a 1 sda W 8 1048576S 0.00 5.00                        | 0r512 102w1048576 | biosnoop format
            fstrim              | HEAD LAT(ms) / 0.1 a 1 sda R 8 512 5.00 / 0.2 fstrim 1 sda R 8 65536 5.00                     | 0r512            | discards shown as reads: 1
            a huge discard      | HEAD LAT(ms) / 0.1 a 1 sda R 8 512 5.00 / 0.9 mkfs.xfs 1 sda R 8 2147450880 500.00            | 0r512            | prints a discard as a read
            an instant discard  | HEAD LAT(ms) / 0.1 a 1 sda R 8 512 5.00 / 0.2 jbd2/sda1-8 1 sda R 8 16777216 0.20             | 0r512            | discards shown as reads: 1
            perhaps a discard   | HEAD LAT(ms) / 0.1 a 1 sda R 8 8388608 50.00                                                  | 0r8388608        | may be discards
            libbpf's flags      | HEAD LAT(ms) / 0.1 fstrim 1 sda RM 8 512 5.000 / 0.2 fstrim 1 sda DS 8 -2147483648 5.000 / 0.3 k 1 sda FF -1 0 1.000 | 0r512 | other commands: 2
            a missed start      | HEAD LAT(ms) / 0.1 a 1 sda R 8 512 5.00 / 0.2 ? 0 <unknown> W 0 512 5.00 / 0.3 ? 0 R 0 512 5.00 | 0r512          | start was missed: 2
            a missed process    | HEAD LAT(ms) / 0.1 a 1 sda R 8 512 5.000 / 0.2 ? 0 sda WS 16 512 5.000                        | 0r512 100w512    | skipped 0
            a SCSI command      | HEAD LAT(ms) / 0.1 a 1 sda R 8 512 5.00 / 0.2 smartd 7 R 18446744073709551615 36 5.00         | 0r512            | other commands: 1
            an unnamed disk     | HEAD LAT(ms) / 0.1 a 1 Unknown R 8 512 5.000                                                  | 0r512            | could not name the disk
            a loss told early   | Possibly lost 9 samples / HEAD LAT(ms) / 0.1 a 1 sda R 8 512 5.00                             | 0r512            | lost events
            an earlier CPU      | HEAD LAT(ms) / 0.000000 a 1 sda R 8 512 5.000 / 18446744073.707552 a 1 sda W 8 512 5.000      | 0w512 1.999616r512 | back in time order
            midnight            | TIMESTAMP COMM PID DISK T SECTOR BYTES LAT(ms) / 23:59:59.900 a 1 sda R 8 512 5.000 / 00:00:00.100 a 1 sda W 8 512 15.000 | 0r512 190w512 | capture without -t
            a spreadsheet's     | LAT(ms);T;TIME(s);COMM;PID;DISK;SECTOR;BYTES / 100,5;R;0,2;a b;1;sda;8;512 / 0,5;W;0,2;a;1;sda;8;512 | 0r512 100w512 | biosnoop format
            iosnoop -t          | ENDs COMM PID TYPE DEV BLOCK BYTES LATms / 5.1 a 1 R 8,0 8 512 100.00 / 5.2 a 1 W 8,0 8 512 190.00 | 0r512 10w512 | its latency earlier
            iosnoop's loss      | STARTs COMM PID TYPE DEV BLOCK BYTES LATms / 5.1 a 1 R 8,0 8 512 1.00 / WARNING: CPU:0 [LOST 12 EVENTS] | 0r512  | lost events
            an overwritten ring | # entries-in-buffer/entries-written: 1/9   #P:2 / EVENT 1.0: block_rq_issue: 8,0 R 512 () 8 + 1 [a] | 0r512      | buffer overflowed
            a late CPU          | EVENT 1.0: block_rq_issue: 8,0 R 512 () 8 + 1 [a] / ##### CPU 1 buffer started #### | 0r512                      | buffer overflowed
            zones and zeroes    | EVENT 1.0: block_rq_issue: 8,0 ZAS 512 () 8 + 1 [a] / EVENT 1.1: block_rq_issue: 8,0 WZS 512 () 8 + 1 [a] / EVENT 1.2: block_rq_issue: 8,0 ZRS 0 () 8 + 8 [a] | 0w512 | other events: 2
            unknown flags       | EVENT 1.0: block_rq_issue: 8,0 R 512 () 8 + 1 [a] / EVENT 1.1: block_rq_issue: 8,0 WX 512 () 8 + 1 [a] | 0r512   | flags are unknown
            block_io_start      | EVENT 1.0: block_io_start: 8,0 R 512 () 8 + 1 [a] / EVENT 1.1: block_rq_insert: 8,0 R 512 () 8 + 1 [a] / EVENT 1.2: block_io_start: 8,0 R 512 () 8 + 1 [a] | 0r512 200r512 | other events: 1
            queued, then begun  | EVENT 1.0: block_bio_queue: 8,0 R 8 + 1 [a] / EVENT 1.1: block_io_start: 8,0 R 512 () 8 + 1 [a] / EVENT 1.2: block_rq_issue: 8,0 R 512 () 8 + 1 [a] | 0r512 | other events: 2
            completions alone   | 8,0 0 1 0.1 0 C R 8 + 1 [0] / 8,0 0 2 0.2 0 C R 8 + 1 [0]                                     | 0r512 100r512    | smoothed their bursts
            blktrace's loss     | 8,0 0 1 0.1 0 Q R 8 + 1 [a] / You have 90 (  9.0%) dropped events / Consider using a larger buffer size (-b) | 0r512 | lost events
            fio's syncfs        | fio version 3 iolog / 1 f read 0 512 / 9 f syncfs 0 0                                         | 0r512            | syncs and trims: 1
            SPC's blocks        | 0,8,512,R,1.5 / 0,8,512,W,1.6                                                                 | 0r512 100w512    | assumed blocks of 512
            """)
    void isReadAsItsToolMeantIt(String what, String lines, String requests, String remark) {
        Replay replay = Replay.of(folder, lines.replace("HEAD", BIOSNOOP).replace("EVENT ", "a-1 [000] ") + "\n", "");
        assertThat(replay.requests().stream()
                        .map(row -> row.split(",", -1))
                        .map(cells -> cells[0] + cells[1].charAt(0) + cells[3])
                        .collect(joining(" ")))
                .isEqualTo(requests);
        assertThat(replay.summary()).contains(remark).doesNotContain("devices side by side");
    }

    @Test
    void aRingThatKeptEverythingIsNoLoss() {
        String text = "# entries-in-buffer/entries-written: 1/1 #P:2 / a-1 [000] 1.0: block_rq_issue: 8,0 R 8 + 1 [a]";
        assertThat(Replay.of(folder, text, "").summary()).doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource({"COMM", "DISK    COMM", "DISK ID        COMM"})
    void bpftracesBiosnoopHasNothingToReplay(String middle) {
        String text = "Attaching 4 probes... / TIME(ms)     " + middle + "   PID    LAT(ms) / 611 259 0 bash 4179 10";
        assertThat(Replay.of(folder, text, "").refusal()).contains("biosnoop.bt, which prints no sectors");
    }
}
