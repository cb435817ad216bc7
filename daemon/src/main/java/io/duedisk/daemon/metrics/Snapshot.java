package io.duedisk.daemon.metrics;

import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.link.LinkStatus;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.model.DriveLevels;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's state at one instant.
 *
 * @param settings as the user gave them
 * @param attached null until an emulator has been reached
 * @param epoch in which this daemon was given the disk; 0 if it has not been
 * @param drive its commands now, and its cache as of its last answer, which is at most about a second old
 * @param unsynced whether a write has reached the disk since the last sync began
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
        DriveLevels drive,
        boolean unsynced,
        long lastSwapMillis,
        long uptimeNanos,
        String storageError) {

    public @Nullable Mechanics mechanics() {
        return attached == null ? null : attached.mechanics();
    }

    public boolean isRealDisk() {
        return attached != null && attached.real() != null;
    }

    /** The settings as they come out on the disk, once there is one. */
    public Settings inEffect() {
        return attached == null ? settings : attached.inEffect(settings);
    }

    /** The most commands that the daemon keeps in the drive; 0 until there is one. */
    public int queueDepth() {
        return attached == null ? 0 : inEffect().modeOn(attached.mechanics()).queueDepth();
    }

    /** The size of the drive's write cache; 0 when it is off. */
    public long cacheCapacityBytes() {
        return attached != null && inEffect().modeOn(attached.mechanics()).writeCache()
                ? attached.mechanics().firmware().writeCacheBytes()
                : 0;
    }

    /** Whether any acknowledged write is still buffered, or any write to a persistent disk is not synced. */
    public boolean needsFlush() {
        return attached != null
                && (levels.framesUsed() > 0 || (unsynced && attached.disk().persistent()));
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
