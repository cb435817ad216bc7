package io.duedisk.tools.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.emulator.Emulator;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Peer;
import io.duedisk.tools.support.Web;
import io.duedisk.wire.Message;
import io.duedisk.wire.Secret;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A rotating drive of many terabytes, live. */
class RealDriveTest {
    private static final String UP = "up --port 0 --http-port 0 --emulator-port 0 --data ";
    private static final Mechanics DRIVE = Profiles.load("nearline-24tb");
    private static final long LAST_BYTE = DRIVE.layout().sizeBytes() - 1;

    @TempDir
    Path data;

    @Test
    void theDaemonAndItsClientsLearnTheDriveAndTheImageRemembersIt() throws IOException {
        try (Child up = Child.duedisk(UP + data + " --disk nearline-24tb");
                DiskClient client = DiskClient.connect(Endpoint.LOOPBACK, up.port())) {
            client.writeDurably(LAST_BYTE, new byte[] {7}, Deadline.NONE).join();
            client.read(0, 1 << 20, Deadline.NONE).join();
            assertThat(Web.metric(up.http(), "duedisk_disk_time_seconds_total\\{part=\"transfer\"}"))
                    .isCloseTo((1 << 20) / 285e6, within(1e-4));
            try (Peer old = new Peer(new Endpoint(Endpoint.LOOPBACK, up.port()))) {
                old.send(Peer.encode(new Message.Hello(1, Message.Role.CLIENT, new byte[0])));
                assertThat(old.frame())
                        .as("the WELCOME of version 1")
                        .hasSize(52)
                        .startsWith(2, 0, 1);
            }
            up.signal("TERM");
            up.finish().succeeded();
        }
        try (Child up = Child.duedisk(UP + data);
                DiskClient client = DiskClient.connect(Endpoint.LOOPBACK, up.port())) {
            assertThat(Profiles.parse("", client.diskProfile())).isEqualTo(DRIVE);
            assertThat(client.read(LAST_BYTE, 1, Deadline.NONE).join().data()).containsExactly(7);
            up.signal("TERM");
            up.finish().succeeded();
        }
        assertThatThrownBy(() ->
                        Emulator.start(Profiles.load("sas-15k"), data, new Endpoint(Endpoint.LOOPBACK, 0), Secret.NONE))
                .hasMessageContaining("nearline-24tb; give no disk options");
    }
}
