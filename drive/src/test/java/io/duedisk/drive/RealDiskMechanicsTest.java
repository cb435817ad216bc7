package io.duedisk.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealDiskMechanicsTest {
    private static final Mechanics DRIVE = Profiles.load("nearline-8tb");

    @ParameterizedTest
    @ValueSource(longs = {100_000_001, 8_001_563_222_016L, 36_000_000_000_000L})
    void aSeekAcrossADiskOfAnySizeIsTheProfilesLongest(long sizeBytes) {
        Mechanics real = RealDiskMechanics.of(DRIVE, sizeBytes);
        Mechanics blind = DRIVE.blind();
        long longest = blind.access(blind.restingAt(0), 0, false, blind.layout().sizeBytes() - 4096, 4096)
                .serviceNanos();
        assertThat(real.layout().sizeBytes()).isEqualTo(sizeBytes);
        assertThat(real.access(real.restingAt(0), 0, false, sizeBytes - 4096, 4096)
                        .serviceNanos())
                .isCloseTo(longest, withinPercentage(1));
    }

    @Test
    void anEstimateIgnoresTheAngleAndKnowsAStream() {
        Mechanics real = RealDiskMechanics.of(DRIVE, 1L << 30);
        Timing first = real.access(real.restingAt(0), 0, false, 1 << 29, 1 << 20);
        assertThat(real.access(real.restingAt(0), 1_234_567, false, 1 << 29, 1 << 20)
                        .serviceNanos())
                .isEqualTo(first.serviceNanos());
        Timing next = real.access(first.state(), 0, false, (1 << 29) + (1 << 20), 1 << 20);
        assertThat(next.serviceNanos()).isEqualTo(next.transferNanos()).isPositive();
        assertThat(real.blind().hasAngle()).isFalse();
    }
}
