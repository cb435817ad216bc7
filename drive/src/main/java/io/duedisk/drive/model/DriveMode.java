package io.duedisk.drive.model;

/**
 * How the host has set the drive up.
 *
 * @param queueDepth the most commands that the host keeps in the drive
 * @param writeCache whether the drive may acknowledge a write before it is on the platters
 */
public record DriveMode(int queueDepth, boolean writeCache) {
    /** One command at a time and no write cache, so that the host can know each command's timing exactly. */
    public static final DriveMode PLAIN = new DriveMode(1, false);

    public boolean isPlain() {
        return queueDepth == 1 && !writeCache;
    }
}
