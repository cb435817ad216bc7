package io.duedisk.daemon.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Rig;
import org.junit.jupiter.api.Test;

class MqDeadlineTest {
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
}
