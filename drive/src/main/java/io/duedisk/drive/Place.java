package io.duedisk.drive;

/**
 * Where a byte is on the platters. Firmware works this out once for each command.
 *
 * @param position the time that reading takes from the disk's first byte to this one, in nanoseconds
 * @param turns the same in revolutions: the whole part is the physical track, and the fraction is the angle
 */
public record Place(long offset, long position, double turns, int cylinder) {}
