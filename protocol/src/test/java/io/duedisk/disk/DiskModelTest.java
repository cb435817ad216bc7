package io.duedisk.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class DiskModelTest {
    private static final DiskModel DISK = DiskModel.PAPER;

    @Test
    void hasThePapersAccessTimes() {
        assertThat(DISK.accessNanos(7, 7)).isEqualTo(15_000_000);
        assertThat(DISK.accessNanos(100, 0)).isEqualTo(21_000_000);
        assertThat(DISK.accessNanos(0, 900)).isEqualTo(33_000_000);
        assertThat(DISK.averageAccessNanos()).isEqualTo(25_954_451);
    }

    @Test
    void knowsItsEdges() {
        assertThat(DISK.contains(262_143_999, 1)).isTrue();
        assertThat(DISK.contains(262_143_999, 2)).isFalse();
        assertThat(DISK.contains(-1, 2)).isFalse();
        assertThat(DISK.contains(0, 0)).isFalse();
        assertThat(DISK.contains(Long.MAX_VALUE, Long.MAX_VALUE)).isFalse();
        assertThat(List.of(DISK.tenthOf(99), DISK.tenthOf(100), DISK.tenthOf(999)))
                .containsExactly(0, 1, 9);
    }
}
