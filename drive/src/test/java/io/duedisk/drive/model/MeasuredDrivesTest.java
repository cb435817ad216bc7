package io.duedisk.drive.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.model.Host.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model against measurements of real drives, whose sources are in docs/drives.md. Latencies are in ms. */
class MeasuredDrivesTest {
    private static final Mechanics EIGHT = Profiles.load("nearline-8tb");
    private static final Mechanics TWENTY_TWO = Profiles.load("nearline-22tb");
    private static final int SMALL = 4096;
    private static final int LARGE = 128 << 10;

    @ParameterizedTest
    @CsvSource({"1, 85", "2, 88", "4, 114", "8, 140", "16, 168", "32, 203"})
    void shortestAccessFirst(int depth, double iops) {
        assertNear(new Host(EIGHT).reads(SMALL).atDepth(depth).run(30).iops(), iops, 8);
    }

    @ParameterizedTest
    @CsvSource({"1, 82, 20", "2, 88, 40", "4, 97, 65", "8, 115, 110", "16, 141, 185", "24, 154, 255", "32, 165, 323"})
    void ageing(int depth, double iops, double p99) {
        Results results = new Host(TWENTY_TWO).reads(LARGE).atDepth(depth).run(30);
        assertNear(results.iops(), iops, 10);
        assertNear(results.millis("read", 99), p99, 25);
    }

    @ParameterizedTest
    @CsvSource({"4, 97, 55, 68", "8, 107, 59, 132", "16, 131, 61, 236", "24, 143, 65, 337", "32, 154, 69, 435"})
    void aFifthWithALimit(int depth, double iops, double limitedP99, double otherP99) {
        Results results = new Host(TWENTY_TWO)
                .reads(LARGE)
                .marking(0.2, 50)
                .atDepth(depth)
                .run(100);
        assertNear(results.iops(), iops, 12);
        assertNear(results.millis("50ms", 99), limitedP99, 25);
        assertNear(results.millis("read", 99), otherP99, 25);
    }

    @ParameterizedTest
    @CsvSource({"8, 98, 293, 82", "16, 104, 296, 168", "24, 107, 299, 269", "32, 109, 300, 363"})
    void twoLimits(int depth, double shortP99, double longP99, double otherP99) {
        Results results = new Host(TWENTY_TWO)
                .reads(LARGE)
                .marking(0.1, 100)
                .marking(0.2, 300)
                .atDepth(depth)
                .run(100);
        assertNear(results.millis("100ms", 99), shortP99, 25);
        assertNear(results.millis("300ms", 99), longP99, 25);
        assertNear(results.millis("read", 99), otherP99, 25);
    }

    @ParameterizedTest
    @CsvSource({"nearline-8tb", "nearline-22tb"})
    void ncqPriority(String preset) {
        Results results = new Host(Profiles.load(preset))
                .reads(LARGE)
                .marking(0.1, 0)
                .atDepth(24)
                .run(200);
        assertNear(results.iops(), 152, 12);
        assertNear(results.millis("0ms", 50), 25, 30);
        assertNear(results.millis("0ms", 99), 40, 30);
    }

    @Test
    void aBurstOfWritesEndsWhenTheCacheIsFull() {
        Host host = new Host(EIGHT).writes(SMALL).atDepth(1);
        assertNear(host.run(2.5).iops(), 2000, 20);
        assertThat(host.after(0.5).run(1).iops()).isLessThan(1000);
        assertNear(new Host(EIGHT).writes(SMALL).atDepth(1).run(60).iops(), 518, 20);
    }

    @ParameterizedTest
    @CsvSource({
        "4, 7450, 1, 460",
        "4, 7450, 32, 455",
        "4, 100, 1, 727",
        "4, 1, 1, 1104",
        "16, 7450, 1, 448",
        "64, 7450, 1, 283",
        "1024, 7450, 1, 95"
    })
    void sustainedWrites(int kibibytes, long gibibytes, int depth, double iops) {
        Host host =
                new Host(EIGHT).writes(kibibytes << 10).within(gibibytes << 30).atDepth(depth);
        assertNear(host.after(15).run(30).iops(), iops, 20);
    }

    @ParameterizedTest
    @CsvSource({"1, 10", "8, 11.5", "64, 16"})
    void loggedFlushes(int writes, double millis) {
        Host host = new Host(EIGHT).writes(SMALL).flushingEvery(writes).atDepth(1);
        assertNear(host.run(2).meanMillis("flush"), millis, 20);
        Results withFullCache = host.after(50).run(30);
        assertNear(withFullCache.meanMillis("flush"), millis, 20);
        if (writes == 64) {
            assertNear(withFullCache.iops("write"), 404, 20);
        }
    }

    @Test
    void readersBesideWriters() {
        Host flushing = new Host(EIGHT)
                .writes(SMALL)
                .flushingEvery(1)
                .atDepth(1)
                .reads(SMALL)
                .atDepth(1);
        assertNear(flushing.run(30).iops("read"), 44, 20);

        Results random = new Host(EIGHT)
                .writes(SMALL)
                .atDepth(1)
                .reads(SMALL)
                .atDepth(4)
                .after(15)
                .run(30);
        assertNear(random.iops("read"), 31, 35);
        assertNear(random.iops("write"), 315, 35);

        Results sequential = new Host(EIGHT)
                .writes(1 << 20)
                .sequentialFrom(0)
                .atDepth(4)
                .reads(SMALL)
                .atDepth(1)
                .after(5)
                .run(30);
        assertNear(sequential.iops("read"), 11, 20);
        assertNear(sequential.iops("write") * 1.048576, 201, 20);
    }

    private static void assertNear(double modelled, double measured, int percent) {
        assertThat(modelled).isCloseTo(measured, withinPercentage(percent));
    }
}
