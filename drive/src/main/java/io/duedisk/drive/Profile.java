package io.duedisk.drive;

import java.util.List;

/**
 * A profile as it was read.
 *
 * @param doubts about figures that were taken as given, but that no real drive has; each names its line and a likely cause
 * @param firmwareDefaults the {@code key = value} lines that were assumed because the profile leaves them out
 */
public record Profile(Mechanics mechanics, List<String> doubts, List<String> firmwareDefaults) {}
