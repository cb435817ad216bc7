package io.duedisk.drive;

/**
 * What a drive's firmware can do.
 *
 * @param queueDepth the most commands that it holds at once
 * @param writeCache whether the write cache is on as the drive ships
 * @param writeCacheBytes 0 if it has no write cache
 */
public record Firmware(
        int queueDepth, boolean ncqPriority, boolean durationLimits, boolean writeCache, long writeCacheBytes) {
    static final Firmware PAPER = new Firmware(1, false, false, false, 0);
    static final Firmware DEFAULT = new Firmware(32, true, false, true, 85_000_000);
}
