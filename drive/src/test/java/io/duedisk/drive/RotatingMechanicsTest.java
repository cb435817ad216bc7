package io.duedisk.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.duedisk.disk.DiskModel;
import java.math.BigInteger;
import java.util.Random;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RotatingMechanicsTest {
    /** A revolution takes 10 ms. A sector takes 100 µs outside, 200 µs from sector 20,000 on, and 10 µs on the bus. */
    static final String MADE_UP = """
            rpm = 6000
            heads = 2
            zones = 100x100 100x50
            seek-ms = 1:2 11:3 199:12.4
            overhead-ms = 1
            hit-overhead-ms = 0.2
            min-position-ms = 0.5
            bus-mb-per-s = 51.2
            read-ahead-sectors = 300
            """;

    private Mechanics drive = Profiles.parse("made-up", MADE_UP);
    private Timing last = Timing.instant(drive.restingAt(0), 0);

    private long endMicros(long startMicros, char op, long sector, int sectors) {
        last = drive.access(last.state(), startMicros * 1000, op == 'W', sector * 512, sectors * 512);
        assertThat(last.endNanos() % 1000).isZero();
        return last.endNanos() / 1000;
    }

    private void change(String from, String to) {
        drive = Profiles.parse("made-up", MADE_UP.replace(from, to));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # sector, sectors, then in µs: seek, rotation, transfer
            15,    4, 500,     0,  400
            14,    4, 500,  9900,  400
            # The other head, and then the next cylinder.
            150,   1, 500,  3500,  100
            200,   1, 2000, 7000,  100
            # Cylinder 6, half way between two points of the curve.
            1240, 80, 2500,  500, 8000
            # Across the edge of the zones, from cylinder 99; and cylinder 111, a fifth of the way round.
            19998, 4, 7400, 1400,  600
            21110, 2, 8000, 3000,  400
            """)
    void aMissPaysOverheadSeekRotationAndTransfer(long sector, int sectors, long seek, long rotation, long transfer) {
        for (char op : "RW".toCharArray()) {
            last = Timing.instant(drive.restingAt(0), 0);
            assertThat(endMicros(0, op, sector, sectors)).isEqualTo(1000 + seek + rotation + transfer);
            assertThat(new long[] {last.seekNanos(), last.rotationNanos(), last.transferNanos()})
                    .containsExactly(seek * 1000, rotation * 1000, transfer * 1000);
            assertThat(last.readAheadHit()).isFalse();
        }
    }

    @Test
    void anyByteCanStartAnAccess() {
        assertThat(drive.access(drive.restingAt(0), 0, false, 20 * 512 + 128, 64)
                        .endNanos())
                .isEqualTo(2_037_500);
    }

    @Test
    void aSlowBusHoldsBackAReadFromItsFirstSector() {
        change("51.2", "0.512");
        assertThat(endMicros(0, 'R', 20, 4)).isEqualTo(2000 + 4000);
    }

    @Test
    void aHitTakesTheBusTimeOrWaitsForItsData() {
        assertThat(endMicros(0, 'R', 20, 4)).isEqualTo(2400);
        assertThat(endMicros(5000, 'R', 30, 4)).isEqualTo(5000 + 200 + 40);
        assertThat(last.readAheadHit()).isTrue();
        assertThat(endMicros(6000, 'R', 90, 4)).isEqualTo(9400);
        // Beyond the first read's 300 sectors, but within the last one's.
        assertThat(endMicros(10_000, 'R', 380, 4)).isEqualTo(38_400);
    }

    @Test
    void aFullSegmentGoesOnWhenItsEndComesRound() {
        endMicros(0, 'R', 20, 4);
        assertThat(endMicros(105_000, 'R', 320, 4)).isEqualTo(105_240);
        assertThat(endMicros(106_000, 'R', 324, 4)).isEqualTo(112_800);
    }

    @Test
    void theArmFollowsTheReadAhead() {
        Timing first = drive.access(drive.restingAt(0), 0, false, 20 * 512, 2048);
        assertThat(drive.access(first.state(), 3_000_000, false, 0, 512).seekNanos())
                .isEqualTo(500_000);
        assertThat(drive.access(first.state(), 900_000_000, false, 0, 512).seekNanos())
                .isEqualTo(2_000_000);
    }

    @Test
    void aWriteDropsTheSegment() {
        endMicros(0, 'R', 20, 4);
        assertThat(endMicros(3000, 'W', 60, 4)).isEqualTo(6400);
        assertThat(endMicros(7000, 'R', 30, 4)).isEqualTo(13_400);
    }

    @ParameterizedTest
    @CsvSource({"R, R, 300", "R, R, 0", "W, W, 300", "W, R, 300", "R, W, 300"})
    void aWaitingAccessStreamsOn(char first, char second, String readAhead) {
        change("300", readAhead);
        assertThat(endMicros(0, first, 190, 10)).isEqualTo(10_000);
        assertThat(endMicros(10_000, second, 200, 10)).isEqualTo(11_000);
    }

    @Test
    void aLateWriteLosesARevolution() {
        assertThat(endMicros(0, 'W', 20, 4)).isEqualTo(2400);
        assertThat(endMicros(2401, 'W', 24, 4)).isEqualTo(12_800);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1, 36_000_000_000_123L, -987_654_321_987_654_321L, Long.MIN_VALUE, Long.MAX_VALUE - 5})
    void theAngleIsExactAtAnyTime(long start) {
        change("6000", "7200");
        // Three revolutions take 25 ms, and the head is ready for sector 0 after 1.5 ms.
        long thirds = BigInteger.valueOf(start)
                .add(BigInteger.valueOf(1_500_000))
                .multiply(BigInteger.valueOf(-3))
                .mod(BigInteger.valueOf(25_000_000))
                .longValue();
        assertThat(drive.access(drive.restingAt(0), start, false, 0, 512).rotationNanos())
                .isCloseTo(thirds / 3, Offset.offset(1L));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            nearline-8tb,  false, 1048576, 300000, 265, 128
            nearline-8tb,  false,  131072, 200000, 265, 128
            nearline-8tb,  false, 8388608, 900000, 265, 128
            nearline-8tb,  false,    4096,      0, 265, 128
            nearline-8tb,  true,   100001,      0, 265, 128
            nearline-24tb, false, 1048576, 300000, 285, 138
            sas-15k,       false, 1048576, 300000, 204, 122
            """)
    void sequentialRunsGetTheZonesRates(
            String preset, boolean write, int bytes, long late, double outer, double inner) {
        drive = Profiles.load(preset);
        int requests = 1_000_000_000 / bytes;
        long span = (long) requests * bytes;
        for (long from : new long[] {0, drive.layout().sizeBytes() - span}) {
            last = Timing.instant(drive.restingAt(0), 0);
            for (int i = 0; i < requests; i++) {
                serve(last.endNanos() + late, write, from + (long) i * bytes, bytes);
            }
            assertThat(1e3 * span / last.endNanos()).isCloseTo(from == 0 ? outer : inner, withinPercentage(1));
        }
    }

    private void serve(long start, boolean write, long offset, int length) {

        last = Timing.instant(last.state(), start);
        for (int done = 0; done < length; ) {
            int piece = drive.layout().bytesOnTrack(offset + done, offset + length);
            last = drive.access(last.state(), last.endNanos(), write, offset + done, piece);
            done += piece;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"made-up", "slow-bus", "dip", "nearline-24tb", "sas-15k"})
    void everyAccessIsWithinTheBounds(String name) {
        switch (name) {
            case "made-up" -> {}
            case "slow-bus" -> change("51.2", "1.7");
            case "dip" -> change("11:3", "11:9 20:8.2");
            default -> drive = Profiles.load(name);
        }
        DiskModel layout = drive.layout();
        Random random = new Random(1);
        last = Timing.instant(drive.restingAt(0), -1_000_000_000L);
        long end = 0;
        for (int i = 0; i < 20_000; i++) {
            long reach = random.nextInt(8) == 0 ? layout.sizeBytes() : (long) layout.trackBytes() << random.nextInt(4);
            long offset = Math.floorMod(end + random.nextInt(2) * random.nextLong(-reach, reach), layout.sizeBytes());
            int room = (int) (layout.trackBytes() - offset % layout.trackBytes());
            int length = 1 + random.nextInt(Math.max(1, room >> random.nextInt(12)));
            long start = last.endNanos() + random.nextInt(2) * random.nextLong(1L << random.nextInt(28));
            int distance = Math.abs(layout.trackOf(offset) - last.state().track());
            last = drive.access(last.state(), start, random.nextInt(5) == 0, offset, length);
            end = offset + length;
            assertThat(last.serviceNanos()).isBetween(drive.leastNanos(distance, length), drive.longestNanos());
            assertThat(drive.leastNanos(distance + 1, length))
                    .isGreaterThanOrEqualTo(drive.leastNanos(distance, length));
            assertThat(last.transferNanos())
                    .isBetween(0L, last.serviceNanos() - last.seekNanos() - last.rotationNanos());
            assertThat(last.state().track()).isEqualTo(layout.trackOf(offset));
        }
    }

    @Test
    void randomReadsTakeTheAverageThatTheDataSheetGave() {
        drive = Profiles.load("nearline-8tb");
        Random random = new Random(1);
        for (int i = 0; i < 50_000; i++) {
            serve(last.endNanos(), false, 4096 * random.nextLong(drive.layout().sizeBytes() / 4096), 4096);
        }
        assertThat(50_000 * 1e9 / last.endNanos()).isCloseTo(85, withinPercentage(0.5));
        assertThat(drive.layout().averageAccessNanos()).isCloseTo(drive.averageNanos(), withinPercentage(0.1));
    }
}
