package io.duedisk.daemon.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Rig;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Orders worked out from section 4 of the paper. An access takes 15 ms + 0.6 ms × √seek. */
class PaperPoliciesTest {
    /**
     * From track 500, the read on 900 is due in 20 ms and needs 27, so it is lost. FD-SCAN ignores it, makes for 100
     * and serves 450 on the way (19.2 ms, 45.5 ms), and then makes for 600 by way of 520.
     */
    @ParameterizedTest
    @CsvSource({
        "fcfs,    r600 r100 r900 r450 r520",
        "sstf,    r520 r450 r600 r900 r100",
        "scan,    r520 r600 r900 r450 r100",
        "ed,      r900 r100 r600 r450 r520",
        "d-scan,  r520 r600 r900 r450 r100",
        "fd-scan, r450 r100 r520 r600 r900"
    })
    void servesOneQueueInItsOwnOrder(String policy, String order) {
        Rig rig = new Rig(500, "policy=" + policy);
        rig.read(600, 200);
        rig.read(100, 50);
        rig.read(900, 20);
        rig.read(450, 300);
        rig.read(520, 400);
        assertThat(rig.drain()).isEqualTo(order);
    }

    @ParameterizedTest
    @CsvSource({"510, 490, r510 r490", "490, 510, r490 r510"})
    void aTieGoesToTheEarlierArrival(int first, int second, String order) {
        for (String policy : List.of("sstf", "ed")) {
            Rig rig = new Rig(500, "policy=" + policy);
            rig.reads(first, second);
            assertThat(rig.drain()).isEqualTo(order);
        }
    }

    @Test
    void scanCountsItsOwnTrackAsAheadAndTurnsAtTheLastRequest() {
        Rig rig = new Rig(500, "policy=scan");
        rig.reads(499, 600, 500);
        assertThat(List.of(rig.step(), rig.step(), rig.step())).containsExactly("r500", "r600", "r499");
        rig.reads(501, 10);
        assertThat(rig.drain()).isEqualTo("r10 r501");
    }

    @Test
    void aBufferedWriteDoesNotTurnScan() {
        Rig rig = new Rig(500, "policy=scan", "buffer-size=1");
        rig.write(300);
        rig.reads(290, 800);
        assertThat(rig.drain()).isEqualTo("w300 r800 r290");
    }

    @Test
    void deadlineScanTurnsForAMoreUrgentArrival() {
        Rig rig = new Rig(500, "policy=d-scan");
        rig.read(900, 500);
        rig.read(600, 900);
        assertThat(rig.step()).isEqualTo("r600");
        rig.read(100, 100);
        assertThat(rig.drain()).isEqualTo("r100 r900");
    }

    @ParameterizedTest
    @CsvSource({"21, r600 r490, false", "20, r490 r600, true"})
    void aDeadlineThatIsMetExactlyIsFeasible(long budgetMs, String order, boolean missed) {
        Rig rig = new Rig(500, "policy=fd-scan");
        Read far = rig.read(600, budgetMs);
        rig.read(490, 1000);
        assertThat(rig.drain()).isEqualTo(order);
        assertThat(far.missed()).isEqualTo(missed);
    }

    @Test
    void feasibleDeadlineScanFallsBackOnTheClosest() {
        Rig rig = new Rig(500, "policy=fd-scan");
        IntStream.of(900, 480, 530).forEach(track -> rig.read(track, 1));
        assertThat(rig.drain()).isEqualTo("r480 r530 r900");
    }

    /** Three tracks from 600 on need 21 + 15.6 + 15.6 ms. */
    @ParameterizedTest
    @CsvSource({"53, r600", "52, r490"})
    void feasibilityIsJudgedOverAllPieces(long budgetMs, String first) {
        Rig rig = new Rig(500, "policy=fd-scan");
        rig.readAt(Rig.DISK.startOf(600), 3L * Rig.DISK.trackBytes(), budgetMs, false);
        rig.read(490, 1000);
        assertThat(rig.step()).isEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource({
        "none, 1, w505 r520 w400 r900",
        "space, 1, r520 r900 w505 w400",
        "space, 2, w505 r520 r900 w400",
        "space, 3, w505 w400 r520 r900"
    })
    void theSpaceThresholdKeepsFramesFree(String bufferPolicy, int threshold, String order) {
        Rig rig = new Rig(
                500, "policy=sstf", "buffer-size=3", "buffer-policy=" + bufferPolicy, "space-threshold=" + threshold);
        rig.writes(400, 505);
        rig.reads(900, 520);
        assertThat(rig.drain()).isEqualTo(order);
    }

    /** One frame is free, so D_W = (1 + 1) / 10 s = 200 ms. */
    @ParameterizedTest
    @CsvSource({"200, r100", "201, w700"})
    void theTimeThresholdWeighsTheWriteDeadlineAgainstTheEarliestRead(long budgetMs, String first) {
        Rig rig = new Rig(500, "policy=ed", "buffer-size=2", "expected-write-rate=10");
        rig.write(700);
        rig.read(100, budgetMs);
        assertThat(rig.step()).isEqualTo(first);
    }

    @Test
    void theWriteDeadlineIsNotRecomputedAtADecisionButIsOnASwap() {
        for (boolean swap : List.of(false, true)) {
            Rig rig = new Rig(500, "policy=ed", "buffer-size=2", "expected-write-rate=10");
            rig.write(700);
            rig.pass(150);
            rig.read(100, 100);
            if (swap) {
                rig.set("policy=d-scan");
            }
            assertThat(rig.step()).isEqualTo(swap ? "r100" : "w700");
        }
    }

    @ParameterizedTest
    @CsvSource({"2, r100", "1, w700"})
    void withNoWritesExpectedOnlyAFullBufferPresses(int size, String first) {
        Rig rig = new Rig(500, "policy=ed", "buffer-size=" + size, "expected-write-rate=0");
        rig.write(700);
        rig.read(100, 60_000);
        assertThat(rig.step()).isEqualTo(first);
    }
}
