package io.duedisk.tools.support;

import io.duedisk.disk.DiskModel;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Slack;
import io.duedisk.workload.Workload;
import java.util.List;

/** One of the workloads on which docs/policies.md compares lookahead with FD-SCAN. */
public record ReferenceWorkload(int readRate, int writeRate, int minSlackMs, int maxSlackMs, int bufferSize) {
    public static final List<ReferenceWorkload> EIGHT = List.of(
            new ReferenceWorkload(22, 0, 10, 100, 10),
            new ReferenceWorkload(30, 0, 10, 100, 10),
            new ReferenceWorkload(36, 0, 10, 100, 10),
            new ReferenceWorkload(40, 0, 10, 100, 10),
            new ReferenceWorkload(40, 0, 50, 50, 10),
            new ReferenceWorkload(30, 10, 10, 100, 10),
            new ReferenceWorkload(12, 28, 10, 100, 10),
            new ReferenceWorkload(20, 16, 10, 100, 5));

    public Workload workload() {
        return new PoissonWorkload(DiskModel.PAPER, readRate, writeRate, Slack.ofMillis(minSlackMs, maxSlackMs), 3000);
    }

    @Override
    public String toString() {
        return "%d + %d/s, slack %d to %d ms, k = %d"
                .formatted(readRate, writeRate, minSlackMs, maxSlackMs, bufferSize);
    }
}
