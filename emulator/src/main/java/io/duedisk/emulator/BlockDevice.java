package io.duedisk.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.duedisk.platform.text.Sizes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What sysfs says of a block device. */
record BlockDevice(Path folder) {
    private static final Path ALL = Path.of("/sys/dev/block");

    /** {@code device} is its {@code major:minor}. */
    static BlockDevice numbered(String device) {
        return new BlockDevice(ALL.resolve(device));
    }

    static List<BlockDevice> all() throws IOException {
        if (Files.notExists(ALL)) {
            return List.of();
        }
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.map(BlockDevice::new).toList();
        }
    }

    /** Empty if the device has no such attribute, or it is blank. */
    Optional<String> attribute(String name) {
        try {
            return Optional.of(new String(Files.readAllBytes(folder.resolve(name)), UTF_8).strip())
                    .filter(text -> !text.isEmpty());
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /** Such as {@code /dev/loop0}. */
    String name() throws IOException {
        return "/dev/" + folder.toRealPath().getFileName();
    }

    /** The disk that this is a partition of, or else itself. */
    BlockDevice wholeDisk() {
        return attribute("partition").isPresent() ? new BlockDevice(folder.resolve("..")) : this;
    }

    /** Without sysfs, a size that suits every drive. */
    int sectorBytes() {
        return wholeDisk()
                .attribute("queue/logical_block_size")
                .map(Integer::parseInt)
                .orElse(Sizes.PAGE_BYTES);
    }

    boolean isReadOnly() {
        return isSet("ro");
    }

    /** A hard drive that can zero a range still has to write all of it, and cannot discard. */
    boolean trims() {
        return wholeDisk().isSet("queue/discard_max_bytes") && wholeDisk().isSet("queue/write_zeroes_max_bytes");
    }

    /** The file behind a loop device. */
    Optional<Path> backingFile() {
        return attribute("loop/backing_file").map(Path::of);
    }

    private boolean isSet(String name) {
        return !attribute(name).orElse("0").equals("0");
    }
}
