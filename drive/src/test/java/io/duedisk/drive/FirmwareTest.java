package io.duedisk.drive;

import static io.duedisk.drive.RotatingMechanicsTest.MADE_UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The firmware's part of a profile, and what a host or a peer learns of a drive. */
class FirmwareTest {
    private static final Mechanics DRIVE = Profiles.load("nearline-8tb");

    @Test
    void everyKeyIsReadAndPrinted() {
        String keys = """
                queue-depth = 4
                committed-commands = 2
                ageing-ms = 3
                age-limit-ms = 5000
                ncq-priority = off
                least-duration-limit-ms = 30
                read-ahead-segments = 7
                write-cache = off
                write-cache-mb = 1.5
                write-cache-extents = 9
                cached-write-ms = 0.1
                write-out-seek-percent = 110
                write-out-slice-ms = 11
                flush-log-ms = 12
                flush-log-extent-ms = 0.2
                """;
        Mechanics plain = Profiles.parse("f", MADE_UP);
        Mechanics drive = Profiles.parse("f", MADE_UP + keys);
        assertThat(drive.firmware())
                .isEqualTo(new Firmware(
                        4,
                        2,
                        3_000_000,
                        5_000_000_000L,
                        false,
                        30_000_000,
                        7,
                        new Firmware.Cache(false, 1_500_000, 9, 100_000, 110, 11_000_000, 12_000_000, 200_000)));
        assertThat(drive.profile()).isEqualTo(plain.profile() + keys);
        assertThat(Profiles.forPeer(drive, 2)).isEqualTo(plain.profile());
        assertThat(drive).isNotEqualTo(plain).matches(plain::hasSameHardware).matches(it -> !it.hasSameHardware(DRIVE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"nearline-8tb", "nearline-24tb", "sas-15k"})
    void aProfileStoredBeforeTheFirmwareKeysEqualsItsPreset(String preset) {
        Mechanics drive = Profiles.load(preset);
        assertThat(Profiles.parse("stored", Profiles.forPeer(drive, 2))).isEqualTo(drive);
    }

    @Test
    void theSeekTableRoundsADistanceUpByAtMostOneStep() {
        SeekTable table = new SeekTable(cylinders -> cylinders);
        for (long cylinders = 0; cylinders < Integer.MAX_VALUE; cylinders += 1 + cylinders / 100) {
            assertThat((long) table.nanos((int) cylinders)).isBetween(cylinders, cylinders + cylinders / 64);
        }
    }

    @Test
    void aBlindEstimateIgnoresTheTimeAndIsRightOnAverage() {
        Mechanics blind = DRIVE.blind();
        SplittableRandom random = new SplittableRandom(1);
        Timing last = Timing.instant(DRIVE.restingAt(0), 0);
        long estimatedNanos = 0;
        for (int i = 0; i < 5000; i++) {
            long offset = random.nextLong(DRIVE.layout().sizeBytes() / 4096) * 4096;
            long nanos = blind.access(last.state(), last.endNanos(), false, offset, 4096)
                    .serviceNanos();
            assertThat(blind.access(last.state(), random.nextLong(1L << 40), false, offset, 4096)
                            .serviceNanos())
                    .isEqualTo(nanos);
            estimatedNanos += nanos;
            last = DRIVE.access(last.state(), last.endNanos(), false, offset, 4096);
        }
        assertThat(estimatedNanos).isCloseTo(last.endNanos(), withinPercentage(1));

        DriveState state =
                blind.access(DRIVE.restingAt(0), 0, false, 0, 1 << 20).state();
        // 1 MiB at 265 MB/s.
        assertThat(blind.access(state, 1L << 40, false, 1 << 20, 1 << 20).serviceNanos())
                .isCloseTo(3_957_000, withinPercentage(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "nearline-8tb"})
    void aStateCrossesTheWire(String preset) {
        Mechanics drive = Profiles.load(preset);
        DriveState state =
                drive.access(drive.restingAt(3), 77, false, 50 << 20, 4096).state();
        long[] words = drive.encode(state);
        assertThat(drive.decode(words)).isEqualTo(state);
        words[0] = drive.layout().tracks();
        assertThatIllegalArgumentException().isThrownBy(() -> drive.decode(words));
        assertThatIllegalArgumentException().isThrownBy(() -> drive.decode(new long[0]));
    }
}
