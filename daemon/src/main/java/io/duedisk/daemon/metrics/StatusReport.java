package io.duedisk.daemon.metrics;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.daemon.settings.SettingsJson;
import io.duedisk.disk.Disk;
import io.duedisk.drive.Mechanics;

/** The JSON of {@code admin status}. Scripts rely on these names. */
public final class StatusReport {
    private StatusReport() {}

    public static ObjectNode of(Snapshot snapshot, RequestCounts total) {
        Settings settings = snapshot.settings();
        Levels levels = snapshot.levels();
        ObjectNode json = SettingsJson.of(settings)
                .put("healthy", snapshot.isHealthy())
                .put("health", snapshot.health())
                .put("stopping", snapshot.stopping())
                .put("emulator", snapshot.link().phase().label())
                .put("emulator_detail", snapshot.link().detail())
                .put("storage_error", snapshot.storageError().isEmpty() ? null : snapshot.storageError())
                .put("queued_reads", levels.readsQueued())
                .put("buffered_writes", levels.framesUsed())
                .put("waiting_writes", levels.writersWaiting())
                .put("head_track", levels.head())
                .put("write_rate", Math.round(levels.writeRate() * 100) / 100.0)
                .put("reads", total.reads())
                .put("writes", total.writes())
                .put("missed_reads", total.missedReads())
                .put("missed_writes", total.missedWrites())
                .put("uptime_s", NANOSECONDS.toSeconds(snapshot.uptimeNanos()));
        settings.toMap().forEach(json.putObject("settings")::put);
        Disk disk = snapshot.disk();
        Mechanics mechanics = snapshot.mechanics();
        if (disk == null || mechanics == null) {
            json.putNull("disk");
        } else {
            json.putObject("disk")
                    .put("id", disk.id().toString())
                    .put("name", mechanics.name())
                    .put("description", mechanics.description())
                    .put("epoch", snapshot.epoch())
                    .put("persistent", disk.persistent())
                    .put("size_bytes", disk.model().sizeBytes())
                    .put("tracks", disk.model().tracks())
                    .put("track_size_bytes", disk.model().trackBytes())
                    .put("seek_factor_ms", disk.model().seekFactorNanos() / 1e6)
                    .put("disk_constant_ms", disk.model().diskConstantNanos() / 1e6);
        }
        return json;
    }
}
