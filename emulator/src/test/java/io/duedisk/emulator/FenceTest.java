package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.disk.DiskModel;
import io.duedisk.wire.Message;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FenceTest {
    /**
     * The owner has epoch 4, under claim 40. {@code since} is the seconds since its link ended, or "linked". The outcome is
     * the new epoch, or the refusal.
     */
    @ParameterizedTest
    @CsvSource({
        "IN_BUFFER_FILE, linked, 40, 3, true,  false, 4,           its own link again",
        "IN_BUFFER_FILE, 0,      50, 4, true,  false, 5,           a restart with its file",
        "IN_BUFFER_FILE, linked, 50, 4, true,  false, BUSY,        a copy of its file",
        "IN_BUFFER_FILE, 99,     50, 0, false, false, BUSY,        a stranger after a kill",
        "IN_BUFFER_FILE, linked, 50, 0, false, true,  5,           a take-over",
        "IN_MEMORY,      linked, 50, 0, false, false, BUSY,        a second daemon",
        "IN_MEMORY,      1,      50, 0, false, false, UNAVAILABLE, while it may be reconnecting",
        "IN_MEMORY,      2,      50, 0, false, false, 5,           replacing a dead one",
        "NOWHERE,        0,      50, 0, false, false, 5,           after a clean stop",
        "NOWHERE,        99,     30, 3, true,  true,  REPLACED,    an earlier owner with writes",
    })
    void decides(
            Owner.Writes writes,
            String since,
            long id,
            long epoch,
            boolean resumes,
            boolean takeOver,
            String outcome,
            String who)
            throws Exception {
        Storage storage = new MemoryStorage(DiskModel.PAPER, 0);
        storage.setOwner(new Owner(4, 40, writes));
        Fence fence = new Fence(storage, 0);
        long now = 0;
        if (since.equals("linked")) {
            fence.admit(new Message.Claim(40, 3, writes == Owner.Writes.IN_BUFFER_FILE, true, false, 0, 0), 0);
        } else {
            now = SECONDS.toNanos(Long.parseLong(since));
        }
        try {
            long granted = fence.admit(new Message.Claim(id, epoch, true, resumes, takeOver, 0, 0), now);
            assertThat(granted).as(who).hasToString(outcome);
        } catch (Refusal refusal) {
            assertThat(refusal.status).as(who).hasToString(outcome);
            assertThat(storage.owner()).isEqualTo(new Owner(4, 40, writes));
        }
    }
}
