package io.duedisk.daemon.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Rig;
import io.duedisk.disk.Priority;
import io.duedisk.drive.Profiles;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MqDeadlineTest {
    private static final int MIB = 1 << 20;

    @Test
    void ascendsAndThenStartsAgainAtTheOldest() {
        Rig rig = new Rig(0, "policy=mq-deadline");
        rig.reads(600);
        rig.step();
        rig.reads(300, 800, 100, 700, 400);
        assertThat(rig.drain()).isEqualTo("r700 r800 r300 r400 r100");
    }

    @Test
    void anExpiredReadWaitsForTheEndOfTheBatch() {
        Rig rig = new Rig(0, "policy=mq-deadline", "fifo-batch=3", "read-expire=10ms");
        rig.reads(500);
        rig.step();
        rig.reads(100, 510, 520, 530);
        assertThat(rig.drain()).isEqualTo("r510 r520 r100 r530");
    }

    @Test
    void passesOverWritesTwice() {
        Rig rig = new Rig(0, "policy=mq-deadline", "fifo-batch=1");
        rig.reads(5);
        rig.step();
        rig.writes(900, 950);
        rig.reads(10, 20, 30, 40, 50);
        assertThat(rig.drain()).isEqualTo("r10 r20 w900 r30 r40 w950 r50");
    }

    @Test
    void aBatchCountsRequestsHoweverManyTracksTheySpan() {
        Rig rig = new Rig(0, "policy=mq-deadline");
        rig.readAt(0, MIB, Rig.NO_DEADLINE, false);
        rig.step();
        rig.write(999);
        IntStream.range(1, 100).forEach(i -> rig.readAt(2L * i * MIB, MIB, Rig.NO_DEADLINE, false));
        List<String> order = List.of(rig.drain().split(" "));
        assertThat(1 + order.indexOf("w999")).as("four tracks each").isEqualTo(48 * 4);
    }

    @Test
    void neighboursMergeAtBothEndsAndEachGetsItsOwnBytes() {
        Rig rig = new Rig(0, "policy=mq-deadline");
        rig.writeAt(12, "cd", false);
        rig.writeAt(14, "ef", false);
        rig.writeAt(10, "ab", false);
        assertThat(rig.drain()).isEqualTo("w0");
        List<Read> reads = List.of(rig.readAt(13, 3, 100, false), rig.readAt(9, 4, 100, false));
        assertThat(rig.drain()).isEqualTo("r0");
        assertThat(reads).map(read -> new String(read.data(), UTF_8)).containsExactly("def", ".abc");
    }

    @Test
    void aMergeStopsAtTheKernelsLimit() {
        Rig rig = new Rig(Profiles.load("nearline-8tb"), 0, "policy=mq-deadline");
        IntStream.range(0, 16).forEach(i -> rig.readAt(i * MIB / 8, MIB / 8, Rig.NO_DEADLINE, false));
        rig.start();
        assertThat(rig.current().length()).isEqualTo(1280 * 1024);
    }

    @Test
    void aLowerPriorityWaitsUntilTheHigherHasCompleted() {
        Rig rig = new Rig(0, "policy=mq-deadline", "queue-depth=32");
        rig.read(1, Priority.IDLE);
        rig.read(2, Priority.BE);
        rig.read(900, Priority.RT);
        rig.read(800, Priority.RT);
        assertThat(rig.fill()).isEqualTo("r800 r900");
        rig.finish();
        assertThat(rig.fill()).isEmpty();
        rig.finish();
        assertThat(rig.fill()).isEqualTo("r2");
        rig.finish();
        assertThat(rig.fill()).isEqualTo("r1");
    }

    @Test
    void aLowerPriorityPassesOnceItHasAged() {
        Rig rig = new Rig(0, "policy=mq-deadline", "queue-depth=32");
        rig.read(1, Priority.IDLE);
        rig.read(900, Priority.RT);
        assertThat(rig.fill()).isEqualTo("r900");
        assertThat(rig.wakeMs()).isEqualTo(10_000);
        rig.pass(9_999);
        assertThat(rig.fill()).isEmpty();
        rig.pass(1);
        assertThat(rig.fill()).isEqualTo("r1");
    }

    @Test
    void maxWaitOverridesAHold() {
        Rig rig = new Rig(0, "policy=mq-deadline", "queue-depth=32", "max-wait=1s");
        rig.read(1, Priority.IDLE);
        rig.read(900, Priority.RT);
        rig.fill();
        rig.pass(1001);
        assertThat(rig.fill()).isEqualTo("r1");
    }
}
