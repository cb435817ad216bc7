package io.duedisk.daemon.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.disk.Status;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FullStorageTest {
    private static final long TRACK = Rig.DISK.trackBytes();

    private final Rig rig = new Rig(0, "buffer-size=1");

    @BeforeEach
    void fillTheBufferWithAWriteThatFails() {
        rig.writeAt(7 * TRACK, "stuck", false);
        rig.start();
        rig.fail();
    }

    private Zeroing trim(long offset, long length) {
        return rig.submit(new Zeroing(offset, length, false, false, any -> {}));
    }

    @Test
    void aNewWriteGoesStraightToTheDiskAndGetsItsAnswer() {
        Write provisioned = rig.write(8);
        Write sparse = rig.write(500);
        assertThat(provisioned.isFinished()).isFalse();
        assertThat(rig.step()).isEqualTo("w8");
        assertThat(rig.start()).isEqualTo("w500");
        rig.fail();
        assertThat(List.of(provisioned.status(), sparse.status())).containsExactly(Status.OK, Status.IO_ERROR);
        rig.pass(250);
        assertThat(rig.drain()).as("only the acknowledged write is tried again").isEqualTo("w7");
    }

    @Test
    void aWriteOverTheStuckOneFailsWithItsNextTry() {
        Write over = rig.write(7);
        rig.pass(250);
        rig.start();
        rig.fail();
        assertThat(over.reason()).contains("no space left");
        assertThat(rig.readAt(7 * TRACK, 5, 100, false).data()).asString(UTF_8).isEqualTo("stuck");
    }

    @Test
    void aTrimThatCoversTheStuckWriteTakesItsPlace() {
        Zeroing trim = trim(0, 1000 * TRACK);
        rig.pass(250);
        assertThat(rig.drain()).isEqualTo("punch");
        assertThat(trim.status()).isEqualTo(Status.OK);
        assertThat(List.of(rig.levels().framesUsed(), rig.levels().framesFailing()))
                .containsOnly(0);
    }

    @Test
    void aTrimOfPartOfItMakesRoomAndThenFollowsIt() {
        Zeroing trim = trim(7 * TRACK + 2, 100 * TRACK);
        assertThat(rig.drain()).isEqualTo("punch");
        assertThat(trim.isFinished()).isFalse();
        rig.pass(250);
        assertThat(rig.drain()).isEqualTo("w7 punch");
        assertThat(trim.status()).isEqualTo(Status.OK);
    }

    @Test
    void aTrimOfPartOfItFailsIfTheRoomDidNotHelp() {
        Zeroing trim = trim(7 * TRACK + 2, 1);
        rig.drain();
        rig.pass(250);
        assertThat(rig.start()).isEqualTo("w7");
        rig.fail();
        assertThat(trim.status()).isEqualTo(Status.IO_ERROR);
    }

    @Test
    void aTrimThatFailsLosesNoWrite() {
        trim(0, 1000 * TRACK);
        rig.start();
        rig.fail();
        rig.pass(250);
        assertThat(rig.drain()).isEqualTo("w7");
    }
}
