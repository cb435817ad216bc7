package io.duedisk.daemon.metrics;

import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.link.LinkState;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's state at one instant.
 *
 * @param disk null until an emulator has been reached
 * @param lastSwapMillis when the settings last changed, in Unix time; zero if they never have
 * @param storageError the latest one, until a write or sync succeeds; otherwise empty
 */
public record Snapshot(
        Settings settings,
        @Nullable Disk disk,
        LinkState link,
        boolean stopping,
        Levels levels,
        long lastSwapMillis,
        long uptimeNanos,
        String storageError) {

    public boolean isHealthy() {
        return link.isUp() && !stopping;
    }

    public String health() {
        return stopping ? "the daemon is stopping" : link.detail();
    }
}
