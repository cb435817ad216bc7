package io.duedisk.tools.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Profiles;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.tools.support.Outcome;
import io.duedisk.workload.Budget;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Workload;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheBurstTest {
    /** The cache of nearline-8tb holds 5,400 writes, or 85 MB. */
    @ParameterizedTest
    @CsvSource({"on, 4096, 400, 54000", "on, 100000, 400, 8500", "on, 4096, 5, 3000", "off, 4096, 400, 3000"})
    void aRunFillsTheCacheTenTimes(String cache, int bytes, double rate, long requests) {
        Deadlines deadlines = new Deadlines(Budget.parse("50ms"));
        Workload writes = new PoissonWorkload(Profiles.load("nearline-8tb"), 0, 1, bytes, deadlines, Long.MAX_VALUE);
        ScalableLoad load =
                new ScalableLoad(writes, writes.vary(Optional.empty(), Optional.empty()), Source.GENERATED, false);
        Settings linux = Settings.DEFAULT.with(Map.of("policy", "none", "write-cache", cache));
        assertThat(load.at(rate, linux).requests()).isEqualTo(requests);
    }

    @Test
    void aRunThatTheUserKeptShortIsWarnedOf() {
        String line = "capacity --disk nearline-8tb --write-rate 5 --policy mq-deadline --seeds 1 --requests 300";
        assertThat(Outcome.of(line).succeeded().out()).contains("holds about 5400 writes");
        String run = "simulate --disk nearline-8tb --write-rate 1000 --seeds 1 --requests 300 --policy ";
        assertThat(Outcome.of(run + "mq-deadline").succeeded().out()).contains("holds about 5400 writes");
        assertThat(Outcome.of(run + "sstf").succeeded().out()).doesNotContain("write cache starts");
    }
}
