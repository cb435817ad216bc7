package io.duedisk.drive.model;

/**
 * What is inside the drive.
 *
 * @param commands those that were submitted and have not completed
 * @param cachedBytes acknowledged writes that are not yet in their place on the platters
 * @param writeOutNanos the total time so far that the drive has spent writing its cache out
 */
public record DriveLevels(int commands, long cachedBytes, long writeOutNanos) {
    public static final DriveLevels EMPTY = new DriveLevels(0, 0, 0);
}
