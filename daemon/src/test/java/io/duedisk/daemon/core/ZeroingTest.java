package io.duedisk.daemon.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.disk.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

class ZeroingTest {
    private static final long TRACK = Rig.DISK.trackBytes();

    private final Rig rig = new Rig(0);

    private Zeroing zero(int firstTrack, int tracks, boolean keepAllocated, boolean durable) {
        return rig.submit(new Zeroing(firstTrack * TRACK, tracks * TRACK, keepAllocated, durable, any -> {}));
    }

    @Test
    void theWholeDiskIsZeroedInNoTime() {
        Zeroing zeroing = zero(0, 1000, false, false);
        assertThat(rig.drain()).isEqualTo("punch");
        assertThat(zeroing.status()).isEqualTo(Status.OK);
        assertThat(rig.nowMs()).isZero();
    }

    @Test
    void itLandsAfterOlderWritesAndBeforeNewerOnes() {
        rig.write(500);
        zero(400, 200, false, false);
        Write newer = rig.write(401);
        assertThat(newer.isFinished()).isFalse();
        assertThat(rig.drain()).isEqualTo("w500 punch w401");
    }

    @Test
    void itHoldsUpAndForcesOnlyWhatItOverlaps() {
        rig.writes(500, 3);
        zero(400, 200, false, false);
        Write overlapping = rig.write(401);
        Write elsewhere = rig.write(2);
        assertThat(elsewhere.isFinished()).isTrue();
        assertThat(overlapping.isFinished()).isFalse();
        assertThat(rig.step()).isEqualTo("w500");
        assertThat(rig.current().cause()).isEqualTo(Cause.ZEROING);
        assertThat(List.of(rig.step(), rig.step())).containsExactly("punch", "w401");
        assertThat(rig.current().cause()).isEqualTo(Cause.POLICY);
    }

    @Test
    void allocatedZeroesTakeTurnsWithReads() {
        zero(0, 10, true, true);
        rig.reads(700, 800);
        assertThat(rig.drain()).isEqualTo("zero r700 zero r800 zero sync");
    }

    @Test
    void theWritesBehindGoOnWhenItIsGivenUp() {
        rig.write(500);
        Zeroing zeroing = zero(500, 1, false, false);
        Write newer = rig.write(500);
        rig.abort(zeroing);
        assertThat(newer.status()).isEqualTo(Status.OK);
    }

    @Test
    void aMapCountsBufferedWritesWithoutWaitingForThem() {
        rig.writes(3, 900);
        MapQuery query = rig.submit(new MapQuery(0, 10 * TRACK, any -> {}));
        assertThat(rig.step()).isEqualTo("map");
        assertThat(query.buffered()).containsExactly(Range.of(3 * TRACK, 1));
    }
}
