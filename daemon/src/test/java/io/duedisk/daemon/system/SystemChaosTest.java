package io.duedisk.daemon.system;

import io.duedisk.daemon.MemoryFolder;
import io.duedisk.daemon.Seeds;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link Site} on many {@link Seeds}. */
class SystemChaosTest {
    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void theGuaranteesHoldThroughDeparturesUnderBackPressureAndRivalDaemons(
            @TempDir(factory = MemoryFolder.class) Path folder) {
        Seeds.forEach(40, seed -> {
            try (Site site = new Site(seed, folder)) {
                site.run();
            }
        });
    }
}
