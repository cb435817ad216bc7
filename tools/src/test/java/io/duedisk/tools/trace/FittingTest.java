package io.duedisk.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a trace to what the disk is sent, and when. */
class FittingTest {
    @TempDir
    Path folder;

    /** Two devices of 1 GiB; their requests lie at the start, in the middle and at the end. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --speed 2                               | 0@0 500@131067904 2000@196608000 3000@262139904
            --rate 1 --device 0                     | 0@0 1000@262139904
            --source-size 2GiB --requests 3         | 0@0 1000@65531904 4000@163840000
            --time-unit us --device 1               | 0@131072000 2000000@262139904
            """)
    void aForeignTraceIsFittedToTheDisk(String options, String expected) {
        String text = "0 0 0 8 1\n1000000000 0 2097144 8 1\n4000000000 1 1048576 8 1\n6000000000 1 2097144 8 0\n";
        assertThat(Replay.of(folder, text, options).requests())
                .map(row -> row.split(",")[0] + "@" + row.split(",")[2])
                .containsExactly(expected.split(" "));
    }

    @Test
    void aTraceThatFitsALargeDiskKeepsItsOffsets() {
        Replay replay = Replay.of(folder, "0.0 0 7 8 1 / 9.0 0 15000000001 8 1", "--disk nearline-8tb");
        assertThat(replay.column(2)).containsExactly("3584", "7680000000512");
    }

    @Test
    void aSourceSizeThatIsNotUsedIsPointedOut() {
        String text = "0 0 0 8 1 / 1000000000 0 8 8 1";
        assertThat(Replay.of(folder, text, "--source-size 2GiB --offsets keep").summary())
                .contains("--source-size has no effect");
        assertThat(Replay.of(folder, text, "--source-size 2GiB").summary()).doesNotContain("no effect");
    }

    @Test
    void aLogWithoutTimesIsSpreadByTheRate() {
        String log = "fio version 2 iolog / f read 0 512 / f read 512 512";
        assertThat(Replay.of(folder, log, "").summary()).contains("the same instant; --rate");
        assertThat(Replay.of(folder, log, "--rate 4").column(0)).containsExactly("0", "250");
    }

    @Test
    void wholeSecondsAreSpreadUnlessTheyAreOurOwn() {
        String tencent = "1540000000,0,8,0,2201\n".repeat(4) + "1540000002,0,8,0,2201\n".repeat(2);
        Replay spread = Replay.of(folder, tencent, "");
        assertThat(spread.column(0)).containsExactly("0", "250", "500", "750", "2000", "2500");
        assertThat(spread.summary()).contains("spread evenly");
        assertThat(Replay.of(folder, tencent, "--no-spread").column(0))
                .containsExactly("0", "0", "0", "0", "2000", "2000");
        String own = "time_ms,op,offset,length / 0,r,0,1 / 0,r,0,1 / 1000,r,0,1";
        assertThat(Replay.of(folder, own, "").column(0)).containsExactly("0", "0", "1000");
        assertThat(Replay.of(folder, own, "--spread").column(0)).containsExactly("0", "500", "1000");
    }

    /** Each access seeks over 400 tracks, in 27 ms, but for the first, which takes 15. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            20  | a utilisation of 48%                                                                 | false
            50  | asks 1.20 times what the disk can do in arrival order, so its queue grows            | true
            100 | asks 2.40 times what the disk can do in arrival order, and 1.50 times even without   | true
            100 | beyond any policy; at --rate 41 or lower                                             | true
            """)
    void theDiskTimeThatItNeedsIsComparedWithItsSpan(int rate, String said, boolean warned) {
        String text = "time_ms,op,offset,length / 0,r,0,1 / 1,r,104857600,1 / 2,r,0,1 / 3,r,104857600,1";
        String summary = Replay.of(folder, text, "--rate " + rate).summary();
        assertThat(summary).contains("needs 0.096 s of the disk's time", said);
        assertThat(summary.contains("warning")).isEqualTo(warned);
    }

    @Test
    void classesAreKeptAndTheirDeadlinesCanBeOverridden() {
        String text = "time_ms,class,op,offset,length,deadline_ms / 0,video,r,0,1,40 / 1,,r,0,1,50 / 2,backup,w,0,1,";
        assertThat(Replay.of(folder, text, "").requests())
                .containsExactly("0,read,0,1,40,video", "1,read,0,1,50,default", "2,write,0,1,,backup");
        assertThat(Replay.of(folder, text, "--deadline video=9ms --deadline backup=none")
                        .column(4))
                .containsExactly("9", "50", "none");
    }

    @Test
    void aWriteDeadlineReplacesOnlyThePapersRule() {
        String text = "time_ms,op,offset,length,deadline_ms / 0,w,0,1, / 1,w,0,1,0 / 2,w,0,1,7 / 3,r,0,1,0";
        assertThat(Replay.of(folder, text, "--write-deadline 50ms").column(4)).containsExactly("50", "50", "7", "0");
    }

    /** Two devices one after the other, so that the runs of the sort overlap and tie. */
    @Test
    void rowsAreSortedHoweverFarApart() {
        int each = 43_690; // Two thirds of the rows that the sort holds in memory.
        String rows = IntStream.range(0, 2 * each)
                .mapToObj(i -> i % each * 50 + ",read,0," + (1 + i / each) + "\n")
                .collect(joining());
        Replay replay = Replay.of(folder, "time_ms,op,offset,length\n" + rows, "");
        assertThat(replay.requests())
                .isEqualTo(IntStream.range(0, 2 * each)
                        .mapToObj(i -> i / 2 * 50 + ",read,0," + (1 + i % 2) + ",25.954451")
                        .toList());
        assertThat(replay.summary()).contains("warning: time goes far back at line " + (each + 2));
    }

    @Test
    @Tag("long")
    void aPipeFarLargerThanTheHeapStreams() throws IOException {
        int requests = 1_500_000;
        try (Child simulate = Child.duedisk("simulate --json --rate 30 --trace -")) {
            try (Writer pipe = new OutputStreamWriter(new BufferedOutputStream(simulate.input()), UTF_8)) {
                for (long i = 0; i < requests; i++) {
                    pipe.write(i + " 0 " + i * 7919 % 1_000_000_007 + " 8 1\n");
                }
            }
            Outcome outcome = simulate.finish().succeeded();
            assertThat(outcome.json().get(0).path("reads").asInt()).isEqualTo(requests);
            assertThat(outcome.err()).as("a log has no progress bar").doesNotContain("[#", "[.");
        }
    }
}
