package io.duedisk.disk;

import java.util.UUID;

/**
 * One particular disk.
 *
 * @param id tells this disk's contents from any other's; an in-memory disk has a new one each time it starts
 * @param model its geometry and timing
 * @param persistent whether its contents outlive the emulator
 */
public record Disk(UUID id, DiskModel model, boolean persistent) {}
