package io.duedisk.workload.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.RealDiskMechanics;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Limit;
import io.duedisk.workload.trace.format.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class TraceWorkloadTest {
    @Test
    void theDiskTimeThatItNeedsIsStatedOnlyOfAModelledDisk() throws IOException {
        assertThat(summaryOn(PaperMechanics.DEFAULT)).anyMatch(line -> line.contains("of the disk's time"));
        assertThat(summaryOn(RealDiskMechanics.of(PaperMechanics.DEFAULT, 1 << 30)))
                .isNotEmpty()
                .noneMatch(line -> line.contains("of the disk's time"));
    }

    private static List<String> summaryOn(Mechanics disk) throws IOException {
        InputStream file = new ByteArrayInputStream("time_ms,op,offset,length\n0,r,0,1\n9,r,0,1\n".getBytes(UTF_8));
        Trace trace = TraceLoader.load(
                "f", file, new ReadOptions(null, null, null, null), new TraceSelection(null, null, null));
        Placement placement = Placement.kept(trace, disk.layout());
        return new TraceWorkload(trace, disk, placement, Pace.atSpeed(trace, 1), Deadlines.NONE_GIVEN, Limit.NONE)
                .describe();
    }
}
