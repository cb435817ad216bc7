package io.duedisk.wire;

/**
 * What a peer is told of a block device or a file that is served at its own speed.
 *
 * @param name its path, on the emulator's machine
 * @param trims whether it can make a range read as zeroes without writing all of it
 * @param hasOwnProfile false if no {@code --disk} was given, so that the profile is only a typical drive's
 */
public record RealDisk(String name, boolean readOnly, boolean trims, boolean hasOwnProfile) {
    public static final String READ_ONLY_REASON = "the disk is read-only, as it is served without --writable";
}
