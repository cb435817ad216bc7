package io.duedisk.daemon.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Rig;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.Timing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The policies on a rotating drive, where the place within a track matters. */
class RotationTest {
    private static final int PAGE = 4096;
    private static final long TRACK = Rig.DISK.trackBytes();

    private static final Mechanics DRIVE = Profiles.load("nearline-8tb");

    @ParameterizedTest
    @ValueSource(strings = {"sstf", "scan", "d-scan", "fd-scan", "scan-edf"})
    void aTrackIsReadUpwardsEvenFromAbove(String policy) {
        Rig rig = new Rig(DRIVE, 900, "policy=" + policy);
        IntStream.of(2, 0, 3, 1).forEach(page -> rig.readAt(5 * TRACK + page * PAGE, PAGE, 1000, false));
        assertThat(pagesServed(rig, 4)).containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void mqDeadlineGoesOnFromItsLastOffset() {
        Rig rig = new Rig(DRIVE, 0, "policy=mq-deadline");
        rig.readAt(5 * PAGE, PAGE, 1000, false);
        rig.step();
        IntStream.of(2, 8, 6).forEach(page -> rig.readAt(page * PAGE, PAGE, 1000, false));
        assertThat(pagesServed(rig, 3)).containsExactly(6L, 8L, 2L);
    }

    @Test
    void onThePapersDiskATrackGoesInOrderOfArrival() {
        Rig rig = new Rig(900, "policy=scan");
        IntStream.of(2, 0, 1).forEach(page -> rig.readAt(page * PAGE, PAGE, 1000, false));
        assertThat(pagesServed(rig, 3)).containsExactly(2L, 0L, 1L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20})
    void satfIsExactForSixtyFour(int ageingMs) {
        Rig rig = new Rig(DRIVE, 0, "policy=satf", "ageing=" + ageingMs + "ms");
        Random random = new Random(1);
        List<Read> waiting = new ArrayList<>();
        DriveState state = DRIVE.restingAt(0);
        for (int i = 0; i < 500; i++) {
            while (waiting.size() < 64) {
                waiting.add(rig.readAt(random.nextInt(64_000) * (long) PAGE, PAGE, Rig.NO_DEADLINE, false));
            }
            rig.step();
            Timing served = rig.timing();
            DriveState from = state;
            Read best = Collections.min(waiting, Comparator.comparingDouble(read -> {
                Timing timing = DRIVE.access(from, served.startNanos(), false, read.offset(), PAGE);
                return timing.serviceNanos()
                        - timing.transferNanos()
                        - ageingMs / 1e3 * (served.startNanos() - read.arrivalNanos());
            }));
            assertThat(rig.current().request()).isSameAs(best);
            waiting.remove(best);
            state = served.state();
        }
    }

    @Test
    void satfAgesAReadBeyondThoseThatItPrices() {
        Rig rig = new Rig(0, "policy=satf", "ageing=20ms");
        rig.reads(999);
        rig.pass(1000);
        rig.reads(IntStream.range(0, 200).toArray());
        assertThat(rig.step()).isEqualTo("r999");
    }

    @ParameterizedTest
    @CsvSource({"100ms, r300 r700 r800 r100 r900 r50", "0, r700 r300 r100 r800 r900 r50"})
    void scanEdfSweepsEachWindowInTurn(String window, String order) {
        Rig rig = new Rig(0, "policy=scan-edf", "scan-window=" + window);
        rig.reads(50, 900);
        rig.read(700, 10);
        rig.read(300, 99);
        rig.read(100, 100);
        rig.read(800, 150);
        assertThat(rig.drain()).isEqualTo(order);
    }

    private static List<Long> pagesServed(Rig rig, int count) {
        return Stream.generate(() -> {
                    rig.step();
                    return rig.current().offset() % TRACK / PAGE;
                })
                .limit(count)
                .toList();
    }
}
