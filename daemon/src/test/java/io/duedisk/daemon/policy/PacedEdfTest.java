package io.duedisk.daemon.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Rig;
import io.duedisk.daemon.core.Write;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacedEdfTest {
    private static final Mechanics DRIVE = Profiles.load("nearline-8tb");

    private final Rig rig = new Rig(DRIVE, 0, "policy=paced-edf");

    private void reads(int count, long budgetMs) {
        IntStream.rangeClosed(1, count).forEach(i -> rig.readOnTrack(i * 100_000, budgetMs));
    }

    private int sent() {
        String sent = rig.fill();
        return sent.isEmpty() ? 0 : sent.split(" ").length;
    }

    @ParameterizedTest
    @CsvSource({"20, 60, 1", "30, 90, 18", "20, 1000, 20"})
    void tightReadsGoOneAtATimeAndOthersAsFarAsTheirDeadlinesAllow(int count, int budgetMs, int sent) {
        reads(count, budgetMs);
        assertThat(sent()).isEqualTo(sent);
    }

    @ParameterizedTest
    @CsvSource({"40, 5000, r7", "100, 5000, r100000", "100, 0, r7"})
    void backgroundWorkGoesFirstOnlyIfTheReadsCanSpareTheTime(int budgetMs, int allowedPpm, String first) {
        Rig busy = new Rig(DRIVE, 0, "policy=paced-edf", "background-misses=" + allowedPpm);
        serveReads(busy, 500, 1000, 0);
        assertThat(firstBesideBackground(busy, budgetMs)).isEqualTo(first);
    }

    @Test
    void backgroundWorkThatHasMostOfTheDrivesTimeGetsNoSlack() {
        serveReads(rig, 500, 1000, 0);
        serveReads(rig, 500, Rig.NO_DEADLINE, 0);
        assertThat(firstBesideBackground(rig, 100)).isEqualTo("r7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"paced-edf", "lookahead"})
    void aStreamIsServedFromItsStartEvenIfTheArmComesFromAbove(String policy) {
        Rig above = new Rig(DRIVE, 2_000_000, "policy=" + policy);
        int trackBytes = DRIVE.layout().trackBytes();
        for (int track = 10; track < 14; track++) {
            above.submit(new Read(DRIVE.layout().startOf(track), trackBytes, Request.NEVER, false, any -> {}));
        }
        assertThat(above.step()).isEqualTo("r10");
    }

    private static void serveReads(Rig rig, int count, long budgetMs, long delayMs) {
        for (int i = 0; i < count; i++) {
            rig.readOnTrack(1 + i % 2 * 1_000_000 + 10 * i, budgetMs);
            rig.pass(delayMs);
            rig.step();
        }
    }

    private static String firstBesideBackground(Rig rig, long budgetMs) {
        rig.readOnTrack(100_000, Rig.NO_DEADLINE);
        rig.readOnTrack(7, budgetMs);
        return rig.step();
    }

    @Test
    void missesTakeTheSlackBackFromBackgroundWork() {
        serveReads(rig, 500, 1000, 0);
        serveReads(rig, 30, 100, 200);
        assertThat(firstBesideBackground(rig, 100)).isEqualTo("r7");
    }

    @Test
    void withNoQueueInTheDriveLooseReadsAreStillOrderedByAddress() {
        Rig shallow = new Rig(DRIVE, 0, "policy=paced-edf", "queue-depth=1");
        shallow.readOnTrack(3_000_000, 1000);
        shallow.readOnTrack(5, 1000);
        assertThat(shallow.step()).isEqualTo("r5");
    }

    @Test
    void withNoDeadlinesTheDriveGetsItsWholeQueue() {
        reads(37, Rig.NO_DEADLINE);
        assertThat(sent()).isEqualTo(32);
    }

    @Test
    void aLateReadGivesWayUntilItHasWaitedNearlyThreeBudgets() {
        rig.readOnTrack(3_000_000, 100);
        rig.pass(200);
        rig.readOnTrack(3, 20);
        assertThat(rig.step()).isEqualTo("r3");
        rig.pass(100);
        rig.readOnTrack(9, 20);
        assertThat(rig.step()).isEqualTo("r3000000");
    }

    @Test
    void writesThatCanWaitAreSentNoFasterThanTheCacheCanBeWrittenOut() {
        rig.readOnTrack(1, 20);
        rig.step();
        for (int track : List.of(5, 9)) {
            rig.submit(new Write(
                    DRIVE.layout().startOf(track), 1, Write.Source.of(new byte[1]), Request.NEVER, false, any -> {}));
            assertThat(rig.step()).isEqualTo(track == 5 ? "w5" : "idle");
        }
        rig.pass(rig.wakeMs() + 1 - rig.nowMs());
        assertThat(rig.step()).isEqualTo("w9");
    }
}
