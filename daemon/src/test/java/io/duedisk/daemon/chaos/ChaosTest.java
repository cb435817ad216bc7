package io.duedisk.daemon.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.duedisk.daemon.MemoryFolder;
import io.duedisk.daemon.Seeds;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link World} on many {@link Seeds}. */
class ChaosTest {
    @Test
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void theGuaranteesHoldThroughSwapsFailuresAndRestarts(@TempDir(factory = MemoryFolder.class) Path folder) {

        Set<World.Event> seen = EnumSet.noneOf(World.Event.class);
        Seeds.forEach(300, seed -> {
            try (World world = new World(seed, folder)) {
                seen.addAll(world.run());
            }
        });
        if (!Seeds.isReplay()) {
            assertThat(seen).containsExactly(World.Event.values());
        }
    }
}
