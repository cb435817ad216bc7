package io.duedisk.daemon.metrics;

import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.Disk;
import io.duedisk.drive.Mechanics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's state at one instant.
 *
 * @param attached null until an emulator has been reached
 * @param epoch in which this daemon was given the disk; 0 if it has not been
 * @param lastSwapMillis when the settings last changed, in Unix time; zero if they never have
 * @param storageError the most serious current one; otherwise empty
 */
public record Snapshot(
        Settings settings,
        @Nullable AttachedDisk attached,
        long epoch,
        LinkStatus link,
        boolean stopping,
        Levels levels,
        long lastSwapMillis,
        long uptimeNanos,
        String storageError) {

    public @Nullable Disk disk() {
        return attached == null ? null : attached.disk();
    }

    public @Nullable Mechanics mechanics() {
        return attached == null ? null : attached.mechanics();
    }

    /** What is wrong with the link or the storage. */
    public Optional<String> fault() {
        return !link.isUp()
                ? Optional.of(link.detail())
                : Optional.of(storageError).filter(error -> !error.isEmpty());
    }

    public boolean isHealthy() {
        return fault().isEmpty() && !stopping;
    }

    public String health() {
        return stopping ? "the daemon is stopping" : fault().orElse("ok");
    }
}
