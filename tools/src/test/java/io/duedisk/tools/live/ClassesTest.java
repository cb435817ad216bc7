package io.duedisk.tools.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.disk.Status;
import io.duedisk.tools.support.Fio;
import io.duedisk.tools.support.Pair;
import io.duedisk.tools.support.Web;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A class, from the client that names it to the daemon's metrics. */
class ClassesTest {
    private static double requests(Pair pair, String className, String kind) {
        return pair.metric("duedisk_class_requests_total\\{class=\"" + className + "\",kind=\"" + kind + "\"}");
    }

    @Test
    void aConnectionsClassHoldsForTheCallsAfterIt() throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT)) {
            DiskClient client = pair.connect();
            client.read(0, 10, Deadline.NONE);
            client.setClass("a \"b\" <é>\\");
            client.read(0, 100, Deadline.NONE);
            client.setClass("video");
            client.write(0, new byte[1000]);
            assertThat(Pair.failureOf(client.setClass("x".repeat(65)))).isEqualTo(Status.INVALID);
            client.flush().join();
            pair.awaitMetric("duedisk_class_requests_total", 4);
            assertThat(Web.get(pair.daemon().httpEndpoint(), "/metrics").body())
                    .contains(
                            "duedisk_class_bytes_total{class=\"default\",kind=\"read\"} 10.0",
                            "duedisk_class_bytes_total{class=\"a \\\"b\\\" <é>\\\\\",kind=\"read\"} 100.0",
                            "duedisk_class_bytes_total{class=\"video\",kind=\"write\"} 1000.0",
                            "duedisk_class_bytes_total{class=\"video\",kind=\"read\"} 0.0");
            assertThat(requests(pair, "video", "flush")).isEqualTo(1);
        }
    }

    @Test
    void classesBeyondTheBoundAreServedAndCountedTogether() throws IOException {
        try (Pair pair = new Pair(Pair.INSTANT)) {
            DiskClient client = pair.connect();
            for (int i = 0; i < 100; i++) {
                client.setClass("c" + i % 50);
                client.read(0, 1, Deadline.NONE).join();
            }
            pair.awaitMetric("duedisk_class_requests_total", 100);
            assertThat(requests(pair, "c31", "read")).isEqualTo(2);
            assertThat(requests(pair, "other", "read")).isEqualTo(36);
            assertThat(Web.get(pair.daemon().httpEndpoint(), "/metrics").body()).doesNotContain("c32");
        }
    }

    @Test
    void anExportNamesItsClassWhoseDeadlineIsForItsWritesAndFlushesToo() throws IOException {
        try (Pair pair = new Pair(Pair.FAST)) {
            String server = "nbd://" + pair.daemon().nbdEndpoint().orElseThrow();
            Fio.run(server + "/video@1us", "--rw=read", "--size=12k");
            Fio.run(server + "/backup@none", "--rw=write", "--size=8k");
            Fio.run(server + "/none", "--rw=write", "--size=4k");
            Fio.run(server + "/log@1ns", "--rw=write", "--size=8k", "--fsync=1", "--end_fsync=1");

            pair.awaitMetric("duedisk_class_deadlines_total\\{class=\"log\",kind=\"write\"}", 2);
            assertThat(pair.metric("duedisk_class_missed_deadlines_total\\{class=\"log\",kind=\"flush\"}"))
                    .isPositive()
                    .isEqualTo(requests(pair, "log", "flush"));
            assertThat(pair.metric("duedisk_class_missed_deadlines_total\\{class=\"video\".*}"))
                    .isEqualTo(3);
            assertThat(requests(pair, "backup", "write")).isEqualTo(2);
            assertThat(pair.metric("duedisk_class_deadlines_total\\{class=\"backup\".*}"))
                    .isZero();
            assertThat(pair.metric("duedisk_class_deadlines_total\\{class=\"default\".*}"))
                    .isEqualTo(1);
        }
    }
}
