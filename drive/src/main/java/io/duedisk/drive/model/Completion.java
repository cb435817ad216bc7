package io.duedisk.drive.model;

import io.duedisk.drive.Timing;

/**
 * The end of a command.
 *
 * @param tag as it was submitted
 * @param timing from when the drive began to serve the command, which leaves out its wait in the drive's queue
 * @param levels what the drive holds once this command has left it
 */
public record Completion<T>(T tag, Timing timing, DriveLevels levels) {}
