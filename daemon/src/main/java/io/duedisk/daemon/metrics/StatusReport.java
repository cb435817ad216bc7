package io.duedisk.daemon.metrics;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.daemon.core.Levels;
import io.duedisk.daemon.link.AttachedDisk;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.daemon.settings.SettingsJson;
import io.duedisk.disk.Disk;
import io.duedisk.drive.Mechanics;
import io.duedisk.wire.RealDisk;

/** The JSON of {@code admin status}. Scripts rely on these names. */
public final class StatusReport {
    private StatusReport() {}

    public static ObjectNode of(Snapshot snapshot, RequestCounts total) {
        Settings settings = snapshot.settings();
        Levels levels = snapshot.levels();
        ObjectNode json = SettingsJson.of(snapshot.inEffect())
                .put("healthy", snapshot.isHealthy())
                .put("health", snapshot.health())
                .put("stopping", snapshot.stopping())
                .put("emulator", snapshot.link().phase().label())
                .put("emulator_detail", snapshot.link().detail())
                .put("storage_error", snapshot.storageError().isEmpty() ? null : snapshot.storageError())
                .put("queued_reads", levels.readsQueued())
                .put("buffered_writes", levels.framesUsed())
                .put("waiting_writes", levels.writersWaiting())
                .put("drive_commands", snapshot.drive().commands())
                .put("drive_cache_bytes", snapshot.drive().cachedBytes())
                .put("drive_cache_capacity_bytes", snapshot.cacheCapacityBytes())
                .put("head_track", levels.head())
                .put("write_rate", Math.round(levels.writeRate() * 100) / 100.0)
                .put("reads", total.reads())
                .put("writes", total.writes())
                .put("missed_reads", total.missedReads())
                .put("missed_writes", total.missedWrites())
                .put("flushes", total.flushes())
                .put("missed_flushes", total.missedFlushes())
                .put("uptime_s", NANOSECONDS.toSeconds(snapshot.uptimeNanos()));
        settings.toMap().forEach(json.putObject("settings")::put);
        snapshot.inEffect().toMap().forEach(json.putObject("settings_in_effect")::put);
        AttachedDisk attached = snapshot.attached();
        ArrayNode warnings = json.putArray("warnings");

        if (attached == null) {
            json.putNull("availability").putNull("disk");
        } else {
            attached.warningsAbout(settings).forEach(warnings::add);
            Disk disk = attached.disk();
            RealDisk real = attached.real();
            Mechanics mechanics = attached.mechanics();
            json.put(
                    "availability",
                    snapshot.inEffect().availabilityOn(mechanics).label());
            ObjectNode diskJson = json.putObject("disk")
                    .put("id", disk.id().toString())
                    .put("name", mechanics.name())
                    .put("description", attached.description())
                    .put("real_path", real == null ? null : real.name())
                    .put("read_only", attached.isReadOnly())
                    .put("epoch", snapshot.epoch())
                    .put("persistent", disk.persistent())
                    .put("size_bytes", disk.model().sizeBytes())
                    .put("tracks", disk.model().tracks())
                    .put("track_size_bytes", disk.model().trackBytes())
                    .put("seek_factor_ms", disk.model().seekFactorNanos() / 1e6)
                    .put("disk_constant_ms", disk.model().diskConstantNanos() / 1e6);
            if (real != null) {
                // Only a model could give these.
                json.putNull("drive_cache_bytes")
                        .putNull("drive_cache_capacity_bytes")
                        .putNull("head_track");
                diskJson.putNull("seek_factor_ms").putNull("disk_constant_ms");
            }
        }
        return json;
    }
}
