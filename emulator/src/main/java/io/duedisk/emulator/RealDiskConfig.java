package io.duedisk.emulator;

import io.duedisk.drive.Mechanics;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Which block device or file to serve, and how.
 *
 * @param id the user's word for which disk this is; empty to work that out
 * @param profile what the policies are to expect of it; empty for a typical hard drive
 * @param ownerFolders each keeps a copy of the record of which daemon owns it
 */
public record RealDiskConfig(
        Path path, boolean writable, Optional<UUID> id, Optional<Mechanics> profile, List<Path> ownerFolders) {}
