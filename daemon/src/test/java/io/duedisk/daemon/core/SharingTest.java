package io.duedisk.daemon.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.disk.Status;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writers share the frames, and the disk with the reads; and an overload passes. */
class SharingTest {
    private static final long TRACK = Rig.DISK.trackBytes();

    private static Write write(Rig rig, Origin origin, long offset, long length) {
        return rig.submit(new Write(offset, length, Write.Source.NOTHING, 0, false, any -> {}).sentBy(origin));
    }

    @ParameterizedTest
    @EnumSource(PolicyKind.class)
    void aSmallWritePassesAnotherConnectionsLongOne(PolicyKind policy) {
        Rig rig = new Rig(0, "policy=" + policy.label());
        write(rig, new Origin(), 0, 32 << 20);
        Write small = write(rig, new Origin(), 900 * TRACK, 4096);
        rig.step();
        rig.step();
        assertThat(small.status()).isEqualTo(Status.OK);
    }

    @Test
    void butNotWhereTheyOverlap() {
        Rig rig = new Rig(0, "policy=fcfs", "buffer-size=1");
        write(rig, new Origin(), 0, 6 * TRACK);
        Write small = write(rig, new Origin(), 3 * TRACK, 1);
        assertThat(Stream.generate(rig::step).limit(5)).containsExactly("w0", "w1", "w2", "w3", "w3");
        assertThat(rig.current().request()).isSameAs(small);
    }

    @Test
    void theLaterFramesOfALongWriteAreNotBornOverdue() {
        Rig rig = new Rig(0, "max-wait=500ms");
        write(rig, new Origin(), 0, 32 << 20);
        while (!rig.step().equals("idle")) {
            assertThat(rig.current().cause()).isEqualTo(Cause.POLICY);
        }
        assertThat(rig.nowMs()).isGreaterThan(1900);
    }

    /** Late reads always beat D_W, so this policy would free a frame only when that had grown old. */
    @Test
    void writesThatWaitForFramesAreHeldToMaxWaitToo() {
        Rig rig = new Rig(0, "policy=ed", "buffer-size=2", "max-wait=1s", "expected-write-rate=0.001");
        rig.writes(IntStream.range(0, 20).toArray());
        while (rig.levels().writersWaiting() > 0) {
            rig.read(30, 1);
            rig.step();
        }
        assertThat(rig.nowMs()).isBetween(1000L, 2000L);
    }

    @ParameterizedTest
    @CsvSource({"1, true", "8, true", "0, false"})
    void lookaheadPacesAClosedLoopAndGivesWayToABurst(int depth, boolean readGoesFirst) {
        Rig rig = new Rig(0, "policy=lookahead", "expected-write-rate=40");
        Origin origin = new Origin();
        IntStream.range(0, depth == 0 ? 40 : 10 + depth).forEach(i -> write(rig, origin, i * 4096L, 4096));
        for (int i = 0; i < 20; i++) {
            rig.step();
            if (depth > 0) {
                write(rig, origin, (100 + i) * 4096L, 4096);
            }
        }
        rig.read(900, 40);
        assertThat(rig.step()).isEqualTo(readGoesFirst ? "r900" : "w0");
    }

    /** More than the disk serves in random order, so rounds of the overdue alone would never catch up. */
    @ParameterizedTest
    @ValueSource(strings = {"sstf", "scan", "fd-scan", "mq-deadline", "lookahead"})
    void theQueueRecoversFromAnOverload(String policy) {
        Rig rig = new Rig(0, "policy=" + policy, "max-wait=2s");
        Random random = new Random(1);
        rig.reads(random.ints(400, 0, 1000).toArray());
        int forcedLately = 0;
        for (long nextMs = 0; rig.nowMs() < 120_000; ) {
            for (; nextMs <= rig.nowMs(); nextMs += 24) {
                rig.read(random.nextInt(1000), 100);
            }
            if (rig.step().equals("idle")) {
                rig.pass(1);
            } else if (rig.nowMs() > 90_000 && rig.current().cause() == Cause.MAX_WAIT) {
                forcedLately++;
            }
        }
        assertThat(forcedLately).as("of 1,250 accesses").isLessThan(25);
        assertThat(rig.levels().readsQueued()).isLessThan(30);
    }
}
