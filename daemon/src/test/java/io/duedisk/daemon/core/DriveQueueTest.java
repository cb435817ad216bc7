package io.duedisk.daemon.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Priority;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.Timing;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DriveQueueTest {
    private static final Mechanics DRIVE = Profiles.load("nearline-8tb");

    @Test
    void aShallowerQueueDrainsAndLosesNothing() {
        Rig rig = new Rig(0, "policy=fcfs", "queue-depth=3");
        rig.reads(1, 2, 3, 4);
        assertThat(rig.fill()).isEqualTo("r1 r2 r3");
        rig.set("queue-depth=1", "policy=sstf");
        for (int left = 3; left > 0; left--) {
            assertThat(rig.fill()).isEmpty();
            rig.finish();
        }
        assertThat(rig.drain()).isEqualTo("r4");
    }

    @Test
    void thePapersDiskServesItsQueueClosestFirst() {
        Rig rig = new Rig(0, "policy=none", "queue-depth=4");
        List<Read> reads = IntStream.of(10, 900, 20, 500)
                .mapToObj(track -> rig.read(track, Rig.NO_DEADLINE))
                .toList();
        rig.fill();
        reads.forEach(any -> rig.finish());
        assertThat(List.of(reads.get(0), reads.get(2), reads.get(3), reads.get(1)))
                .isSortedAccordingTo(Comparator.comparingLong(Read::responseNanos));
    }

    @Test
    void noCommandIsOvertakenWithoutBound() {
        Scheduler core = new Scheduler(
                DRIVE, Settings.DEFAULT.with(Map.of("policy", "none")).newRules(DRIVE));
        int sent = 0;
        for (; sent < 2 * InFlight.MOST_OVERTAKEN; sent++) {
            core.submit(new Read(0, 4096, Request.NEVER, false, any -> {}), 0);
            Access access = core.dispatch(0);
            if (access == null) {
                break;
            } else if (sent > 0) {
                core.complete(access, Timing.instant(DRIVE.restingAt(0), 0), new byte[0], 0);
            }
        }
        assertThat(sent).isEqualTo(1 + InFlight.MOST_OVERTAKEN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "mq-deadline"})
    void linuxAcknowledgesAWriteWhenTheDriveDoes(String policy) {
        Rig rig = new Rig(DRIVE, 0, "policy=" + policy, "buffer-size=2");
        List<Write> writes = IntStream.range(0, 3)
                .mapToObj(i -> rig.writeAt(i * 4096L, "x", false))
                .toList();
        assertThat(rig.fill()).isEqualTo("w0 w0 w0");
        assertThat(writes).noneMatch(Request::isFinished);
        writes.forEach(any -> rig.finish());
        assertThat(writes).map(Request::status).containsOnly(Status.OK);
        assertThat(writes)
                .map(Request::missed)
                .as("the paper's rule, with k = 2")
                .containsExactly(false, false, true);
    }

    @ParameterizedTest
    @CsvSource({"none, false, false", "ncq-priority, true, false", "cdl, false, true"})
    void theDriveIsToldOnlyWhatTheHintsSay(String hints, boolean highPriority, boolean limited) {
        Rig rig = new Rig(DRIVE, 0, "policy=none", "hints=" + hints);
        Read read = new Read(0, 4096, 50_000_000, false, any -> {});
        read.prioritize(Priority.RT);
        rig.submit(read);
        rig.start();
        assertThat(rig.current().command().highPriority()).isEqualTo(highPriority);
        assertThat(rig.current().command().limitNanos()).isEqualTo(limited ? 50_000_000 : Request.NEVER);
    }

    /** The same requests a third of a revolution later find the platter at another angle. */
    @ParameterizedTest
    @ValueSource(strings = {"satf", "fd-scan", "lookahead"})
    void aPolicySeesTheAngleOnlyWhereItIsTheFirmware(String policy) {
        assertThat(firstChoices(policy, "queue-depth=1", 3)).isNotEqualTo(firstChoices(policy, "queue-depth=1", 0));
        for (String setting : List.of("queue-depth=2", "write-cache=on")) {
            assertThat(firstChoices(policy, setting, 3)).isEqualTo(firstChoices(policy, setting, 0));
        }
    }

    @Test
    void pacedEdfNeverSeesIt() {
        String plain = "queue-depth=1 write-cache=off";
        assertThat(firstChoices("paced-edf", plain, 3)).isEqualTo(firstChoices("paced-edf", plain, 0));
    }

    private static List<String> firstChoices(String policy, String setting, int delayMs) {
        Random random = new Random(1);
        return Stream.generate(() -> {
                    Rig rig = new Rig(DRIVE, 1_000_000, ("policy=" + policy + " " + setting).split(" "));
                    rig.pass(delayMs);
                    for (int i = 0; i < 8; i++) {
                        rig.readAt(random.nextLong(DRIVE.layout().sizeBytes() / 2), 1, 5 + random.nextInt(20), false);
                    }
                    return rig.start();
                })
                .limit(40)
                .toList();
    }

    @Test
    void overAQueueAReadIsDroppedOnlyOnceItIsSureToMiss() {
        Rig rig = new Rig(0, "policy=fcfs", "queue-depth=2");
        rig.reads(900, 910);
        rig.fill();
        Read hopeful = rig.readAt(0, 1, 16, true);
        assertThat(hopeful.isFinished()).isFalse();
        rig.pass(2);
        rig.fill();
        assertThat(hopeful.status()).isEqualTo(Status.DROPPED);
    }
}
