package io.duedisk.daemon.core;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteDeadlineTest {
    private static Write write(Rig rig, int track, long budgetMs, boolean durable) {
        return rig.submit(new Write(
                Rig.DISK.startOf(track),
                1,
                Write.Source.of(new byte[1]),
                MILLISECONDS.toNanos(budgetMs),
                durable,
                any -> {}));
    }

    @ParameterizedTest
    @CsvSource({"0, false", "14, true", "15, false"})
    void aDurableWriteIsJudgedWhenItIsAcknowledgedUnlessByThePapersRule(int budgetMs, boolean missed) {
        Rig rig = new Rig(0);
        Write write = write(rig, 0, budgetMs, true);
        rig.drain();
        assertThat(write.missed()).isEqualTo(missed);
    }

    @ParameterizedTest
    @CsvSource({"14, true", "15, false"})
    void soIsAFlush(int budgetMs, boolean missed) {
        Rig rig = new Rig(0);
        rig.write(0);
        Flush flush = rig.submit(new Flush(MILLISECONDS.toNanos(budgetMs), any -> {}));
        rig.drain();
        assertThat(flush.missed()).isEqualTo(missed);
    }

    @ParameterizedTest
    @CsvSource({"fd-scan, 0, w", "fd-scan, 10000, r", "lookahead, 0, w", "lookahead, 10000, r"})
    void aFullBufferIsPressingOnlyIfWritesCannotWait(String policy, int budgetMs, String first) {
        Rig rig = new Rig(0, "policy=" + policy, "buffer-size=4", "expected-write-rate=60");
        IntStream.rangeClosed(1, 4).forEach(track -> write(rig, 100 + track, budgetMs, false));
        rig.read(10, 25);
        assertThat(rig.step()).startsWith(first);
    }

    @ParameterizedTest
    @CsvSource({"fd-scan, 40, w", "fd-scan, 5000, r", "lookahead, 40, w", "lookahead, 5000, r", "sstf, 40, r"})
    void aPolicyThatGoesByDeadlinesGivesUpItsTurnForAnUrgentCommit(String policy, int budgetMs, String first) {
        Rig rig = new Rig(0, "policy=" + policy);
        write(rig, 500, budgetMs, true);
        rig.read(10, 200);
        assertThat(rig.step()).startsWith(first);
    }
}
