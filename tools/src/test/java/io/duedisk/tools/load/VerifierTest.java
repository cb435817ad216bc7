package io.duedisk.tools.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.intake.Limits;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Outcome;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.ScriptedEmulator;
import io.duedisk.wire.Message;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VerifierTest {
    private static final int PAGE = Pages.BYTES;

    private final Verifier verifier = new Verifier(1);

    @Test
    void catchesAStaleRead() {
        byte[] old = written(0);
        byte[] fresh = written(0);
        assertThat(accepts(fresh)).isTrue();
        assertThat(accepts(old)).isFalse();
        assertThat(verifier.firstFailure()).contains("offset 0 holds the stale version");
    }

    @Test
    void catchesALostMisplacedOrDamagedWrite() {
        byte[] damaged = written(0).clone();
        damaged[PAGE - 1]++;
        assertThat(Stream.of(new byte[PAGE], written(PAGE), damaged, new byte[1]))
                .noneMatch(this::accepts);
    }

    @Test
    void allowsWhatTheGuaranteeAllows() {
        Verifier.PendingWrite first = verifier.beginWrite(0, PAGE);
        Verifier.PendingWrite second = verifier.beginWrite(0, PAGE);
        assertThat(Stream.of(new byte[PAGE], first.data(), second.data()))
                .as("before any acknowledgement")
                .allMatch(this::accepts);
        verifier.acknowledged(second);
        verifier.acknowledged(first);
        assertThat(Stream.of(first.data(), second.data()))
                .as("either order of two concurrent writes")
                .allMatch(this::accepts);

        Verifier.PendingRead overtaken = verifier.beginRead(0, PAGE);
        verifier.check(overtaken, written(0));
        verifier.check(overtaken, first.data());
        assertThat(verifier.failures()).isZero();
    }

    /** The whole path: a disk that drops every write but says that it did not, behind a real daemon. */
    @Test
    void loadFailsOnADiskThatForgets() throws IOException {
        try (Pair pair = new Pair(Limits.DEFAULT, Child.PATIENCE);
                ScriptedEmulator forgetful = new ScriptedEmulator(pair.emulatorEndpoint())) {
            pair.awaitLink(LinkStatus.Phase.UP);
            Outcome load =
                    pair.command("load --overwrite --verify --json --read-rate 1000 --write-rate 1000 --requests 3000");
            assertThat(load.status()).isEqualTo(1);
            assertThat(load.json().path("verify_failures").asLong()).isPositive();
            assertThat(load.err()).contains("holds nothing that this run wrote");
            assertThat(forgetful.calls()).hasAtLeastOneElementOfType(Message.DiskWrite.class);
        }
    }

    private byte[] written(long offset) {
        Verifier.PendingWrite write = verifier.beginWrite(offset, PAGE);
        verifier.acknowledged(write);
        return write.data();
    }

    private boolean accepts(byte[] page) {
        long before = verifier.failures();
        verifier.check(verifier.beginRead(0, PAGE), page);
        return verifier.failures() == before;
    }
}
