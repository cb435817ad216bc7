package io.duedisk.daemon.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Rig;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookaheadTest {
    private final Rig rig = new Rig(500, "policy=lookahead", "buffer-size=4", "expected-write-rate=20");

    /** FD-SCAN makes for the earliest deadline, 33 ms away from the others, and so loses both of them. */
    @Test
    void givesUpOneReadToMeetTwo() {
        List<Read> reads = List.of(rig.read(0, 30), rig.read(600, 40), rig.read(610, 45));
        assertThat(rig.drain()).isEqualTo("r600 r610 r0");
        assertThat(reads).map(Request::missed).containsExactly(true, false, false);
    }

    @Test
    void passesALostReadThatWouldCostADeadline() {
        rig.read(510, 1);
        rig.read(900, 30);
        assertThat(rig.drain()).isEqualTo("r900 r510");
    }

    @Test
    void fitsALostReadIntoSpareSlack() {
        rig.read(510, 1);
        Read relaxed = rig.read(900, 120);
        assertThat(rig.drain()).isEqualTo("r510 r900");
        assertThat(relaxed.missed()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1, r600", "4, w480"})
    void sacrificesAReadOnlyWhenTheBufferIsAboutToOverflow(int writes, String first) {
        rig.writes(IntStream.range(0, writes).map(i -> 480 - i).toArray());
        rig.read(600, 25);
        assertThat(rig.step()).isEqualTo(first);
    }

    @Test
    void servesTheClosestWhenThereAreNoDeadlines() {
        rig.reads(900, 100, 520, 450, 600);
        assertThat(rig.drain()).isEqualTo("r520 r450 r600 r900 r100");
    }

    @Test
    void findsAnUrgentReadBeyondACrowdOfRelaxedOnes() {
        IntStream.range(0, 200).forEach(i -> rig.read(400 + i, 60_000));
        Read urgent = rig.read(999, 60);
        rig.drain();
        assertThat(urgent.missed()).isFalse();
    }
}
