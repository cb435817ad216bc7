package io.duedisk.daemon.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.disk.Status;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchedulerTest {
    private static final long TRACK = Rig.DISK.trackBytes();

    @Test
    void aReadSeesTheNewestBytesFromBufferAndDisk() {
        Rig rig = new Rig(0, "policy=sstf");
        rig.writeAt(TRACK - 4, "old-old-", false);
        rig.drain();
        rig.writeAt(TRACK - 3, "AAA", false);
        rig.writeAt(TRACK - 2, "BBB", false);
        Read partly = rig.readAt(TRACK - 5, 10, 100, false);
        Read wholly = rig.readAt(TRACK - 3, 4, 100, false);

        assertThat(wholly.isBufferHit()).isTrue();
        assertThat(wholly.data()).asString(UTF_8).isEqualTo("ABBB");
        assertThat(rig.drain()).startsWith("r1 r0 w");
        assertThat(partly.data()).asString(UTF_8).isEqualTo(".oABBBld-.");
    }

    @Test
    void aReplySplitsItsTimeIntoQueueAndService() {
        Rig rig = new Rig(0, "policy=fcfs");
        rig.read(100, 100);
        Read second = rig.read(125, 30);
        rig.drain();
        assertThat(List.of(second.queuedNanos(), second.serviceNanos(), second.tardinessNanos()))
                .containsExactly(21_000_000L, 18_000_000L, 9_000_000L);
    }

    @Test
    void aWriteThatFindsTheBufferFullMissesAndWaitsForACompletion() {
        Rig rig = new Rig(0, "buffer-size=1");
        Write first = rig.write(1);
        Write second = rig.write(2);
        Write patient = rig.submit(new Write(0, 1, Write.Source.of(new byte[1]), 40_000_000, false, any -> {}));
        rig.start();
        assertThat(second.isFinished()).as("dispatch frees no frame").isFalse();
        rig.finish();
        assertThat(rig.drain()).isEqualTo("w2 w0");
        assertThat(List.of(first, second, patient)).map(Request::missed).containsExactly(false, true, false);
    }

    @Test
    void aWriteThatFoundTheBufferFullJoinsTheQueueWhenItGetsItsFrame() {
        Rig rig = new Rig(0, "policy=fcfs", "buffer-policy=none", "buffer-size=1");
        rig.writes(1, 2);
        rig.reads(3);
        assertThat(rig.drain()).isEqualTo("w1 r3 w2");
    }

    @Test
    void aWriteMayBeLargerThanTheBuffer() {
        Rig rig = new Rig(0, "buffer-size=2");
        Write write = rig.writeAt(10, "z".repeat((int) (4 * TRACK)), false);
        assertThat(rig.drain()).isEqualTo("w0 w1 w2 w3 w4");
        assertThat(write.status()).isEqualTo(Status.OK);
    }

    @Test
    void shrinkingLosesNothingAndGrowingAdmitsWaiters() {
        Rig rig = new Rig(0, "buffer-size=3");
        rig.writes(1, 2, 3);
        rig.set("buffer-size=1");
        Write waiting = rig.write(4);
        rig.step();
        assertThat(waiting.isFinished()).isFalse();
        rig.set("buffer-size=3");
        assertThat(waiting.isFinished()).isTrue();
        assertThat(rig.drain()).isEqualTo("w2 w3 w4");
    }

    @Test
    void aFlushTakesTurnsWithReadsAndIgnoresLaterWrites() {
        Rig rig = new Rig(0, "policy=sstf");
        rig.writes(900, 800);
        rig.reads(1, 2, 3, 4, 5, 6);
        Flush flush = rig.flush();
        rig.write(0);
        assertThat(Stream.generate(rig::step).limit(6)).containsExactly("r1", "r2", "r3", "w800", "r6", "w900");
        assertThat(rig.current().cause()).isEqualTo(Cause.FLUSH);

        assertThat(rig.start()).isEqualTo("sync");
        assertThat(flush.isFinished()).isFalse();
        rig.finish();
        assertThat(flush.status()).isEqualTo(Status.OK);
    }

    @Test
    void aDurableWriteWaitsOnlyForWhatItOverlaps() {
        Rig rig = new Rig(0, "policy=sstf");
        rig.write(5);
        rig.writeAt(900 * TRACK, "older", false);
        rig.reads(1);
        Write durable = rig.writeAt(900 * TRACK + 4, "new", true);
        assertThat(rig.drain()).isEqualTo("r1 w900 w900 sync w5");
        assertThat(durable.missed()).isFalse();
    }

    /** Late reads always beat D_W, so without help the buffer would never get a free frame. */
    @Test
    void aDurableWriteGetsAFrameUnderConstantLoad() {
        Rig rig = new Rig(0, "policy=ed", "buffer-size=1", "expected-write-rate=0.001");
        rig.write(5);
        Write durable = rig.writeAt(6 * TRACK, "x", true);
        for (int i = 0; i < 3 + Obligations.MOST_TURNS + 1; i++) {
            rig.read(1, 1);
            rig.step();
        }
        assertThat(durable.status()).isEqualTo(Status.OK);
    }

    @Test
    void flushesCannotStarveReads() {
        Rig rig = new Rig(0);
        rig.reads(1);
        rig.flush();
        assertThat(rig.start()).isEqualTo("sync");
        rig.flush();
        rig.finish();
        assertThat(rig.drain()).isEqualTo("r1 sync");
    }

    @Test
    void aFailedFrameIsKeptAndFlushesFailUntilItLands() {
        Rig rig = new Rig(0, "buffer-size=1");
        rig.writeAt(0, "kept", false);
        for (int attempt = 0; attempt < 2; attempt++) {
            Flush flush = rig.flush();
            rig.start();
            rig.fail();
            assertThat(flush.reason()).contains("no space left");
            assertThat(rig.step()).as("it rests before the next try").isEqualTo("idle");
            rig.pass(250);
        }
        assertThat(rig.readAt(0, 4, 100, false).data()).asString(UTF_8).isEqualTo("kept");
        Flush flush = rig.flush();
        assertThat(rig.drain()).isEqualTo("w0 sync");
        assertThat(flush.status()).isEqualTo(Status.OK);
    }

    @ParameterizedTest
    @EnumSource(PolicyKind.class)
    void aHotTrackStarvesNothingUnderMaxWait(PolicyKind policy) {
        Rig rig = new Rig(0, "policy=" + policy.label(), "max-wait=200ms", "expected-write-rate=0.001");
        IntStream.range(0, 3).forEach(i -> rig.read(0, 50));
        Read far = rig.read(999, Rig.NO_DEADLINE);
        rig.write(998);
        while ((!far.isFinished() || rig.levels().framesUsed() > 0) && rig.nowMs() < 5000) {
            rig.read(0, 50);
            rig.step();
        }
        assertThat(rig.nowMs()).isLessThan(200 + 2 * (Obligations.MOST_TURNS + 2) * 34);
    }

    @Test
    void aRoundOfOverduePiecesGoesClosestFirst() {
        Rig rig = new Rig(500, "policy=fcfs", "max-wait=10ms");
        rig.reads(900, 100, 510);
        rig.pass(11);
        rig.reads(520);
        assertThat(rig.start()).isEqualTo("r510");
        assertThat(rig.current().cause()).isEqualTo(Cause.MAX_WAIT);
        rig.finish();
        assertThat(rig.drain()).isEqualTo("r520 r900 r100");
    }

    @Test
    void aFailFastReadIsDroppedAsSoonAsItIsLost() {
        Rig rig = new Rig(0, "policy=fcfs");
        assertThat(rig.readAt(100 * TRACK, 1, 20, true).status())
                .as("it needs 21 ms")
                .isEqualTo(Status.DROPPED);
        rig.reads(900);
        Read lost = rig.readAt(0, 1, 65, true);
        Read met = rig.readAt(0, 1, 66, true);
        assertThat(lost.isFinished()).isFalse();
        rig.start();
        assertThat(lost.status()).as("there and back is 66 ms").isEqualTo(Status.DROPPED);
        assertThat(rig.readAt(900 * TRACK, 1, 47, true).status())
                .as("the disk is busy for 33 ms")
                .isEqualTo(Status.DROPPED);
        rig.finish();
        assertThat(rig.drain()).isEqualTo("r0");
        assertThat(List.of(lost.missed(), met.missed())).containsExactly(true, false);
        assertThat(lost.tardinessNanos()).isZero();
    }

    @Test
    void anAbortedReadCostsNoMoreDiskTime() {
        Rig rig = new Rig(0);
        Read read = rig.readAt(0, 3 * TRACK, 1000, false);
        rig.start();
        rig.abort(read);
        rig.finish();
        assertThat(rig.drain()).isEmpty();
        assertThat(rig.levels().readsQueued()).isZero();
    }

    @Test
    void badRangesAreRefusedAndChangeNothing() {
        Rig rig = new Rig(0);
        assertThat(rig.readAt(0, 0, 1, false).status()).isEqualTo(Status.INVALID);
        assertThat(rig.readAt(0, Read.MAX_BYTES + 1, 1, false).status()).isEqualTo(Status.INVALID);
        assertThat(rig.readAt(Long.MAX_VALUE, 2, 1, false).status()).isEqualTo(Status.OUT_OF_RANGE);
        assertThat(rig.writeAt(1000 * TRACK - 1, "xy", false).status()).isEqualTo(Status.OUT_OF_RANGE);
        assertThat(rig.drain()).isEmpty();
    }
}
