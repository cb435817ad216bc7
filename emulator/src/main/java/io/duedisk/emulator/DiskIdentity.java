package io.duedisk.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Tells a real disk from another that has taken its name, with nothing stored on it. The id must err towards being new,
 * since buffered writes are replayed onto whatever has the old one.
 */
final class DiskIdentity {
    /** Attributes that stay with a device across boots and ports, the most dependable first. */
    private static final List<String> LASTING_NAMES =
            List.of("wwid", "device/wwid", "dm/uuid", "md/uuid", "serial", "device/serial");

    private static final Path BOOT_ID = Path.of("/proc/sys/kernel/random/boot_id");

    private DiskIdentity() {}

    /** Empty if nothing would tell this disk from another in its place. */
    static Optional<UUID> of(Inode inode, long sizeBytes) throws IOException {
        return describe(inode).map(facts -> UUID.nameUUIDFromBytes((facts + ", of " + sizeBytes).getBytes(UTF_8)));
    }

    private static Optional<String> describe(Inode inode) throws IOException {
        if (inode.kind() == Inode.Kind.FILE) {
            // Not by its file system's device number, which can change at each boot.
            return inode.bornNanos() == 0
                    ? Optional.empty()
                    : Optional.of("file " + inode.number() + " born " + inode.bornNanos());
        }
        BlockDevice device = BlockDevice.numbered(inode.device());
        Optional<String> lasting = lastingName(device.wholeDisk());
        return (lasting.isPresent() ? lasting : nameInThisBoot(device.wholeDisk()))
                .map(disk -> disk + ", from sector " + device.attribute("start").orElse("0"));
    }

    private static Optional<String> lastingName(BlockDevice disk) throws IOException {
        Optional<Path> backing = disk.backingFile().filter(Files::exists);
        if (backing.isPresent()) {
            return describe(Inode.of(backing.get()))
                    .map(file -> "loop over " + file + " at "
                            + disk.attribute("loop/offset").orElse("0"));
        }
        return LASTING_NAMES.stream()
                .flatMap(name -> disk.attribute(name).map(value -> name + " " + value).stream())
                .findFirst();
    }

    /** From 5.15, Linux numbers each disk that appears, and uses no number twice in one boot. */
    private static Optional<String> nameInThisBoot(BlockDevice disk) throws IOException {
        String boot = Files.readString(BOOT_ID).strip();
        return disk.attribute("diskseq").map(number -> "disk " + number + " of boot " + boot);
    }
}
