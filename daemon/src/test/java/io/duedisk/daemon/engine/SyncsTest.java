package io.duedisk.daemon.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Rig;
import org.junit.jupiter.api.Test;

class SyncsTest {
    private final Rig rig = new Rig(0);
    private final Syncs syncs = new Syncs(null, null, null);

    @Test
    void aWriteThatFailedMayHaveLandedAndSoNeedsASync() {
        rig.reads(3);
        syncs.ended(next());
        assertThat(syncs.hasUnsyncedWrites()).isFalse();

        rig.write(7);
        syncs.ended(next());
        assertThat(syncs.hasUnsyncedWrites()).isTrue();

        rig.flush();
        syncs.succeeded(next());
        assertThat(syncs.hasUnsyncedWrites()).isFalse();
    }

    private Access next() {
        rig.start();
        Access access = rig.current();
        syncs.dispatched(access);
        rig.finish();
        return access;
    }
}
