package io.duedisk.emulator;

import io.duedisk.platform.file.Checksum;
import io.duedisk.platform.file.DataFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;

/** {@code disk.owner}. It is one sector, rewritten in place, so that a daemon can still start when the folder is full. */
final class OwnerFile {
    private static final int CHECKED_BYTES = 33;
    private static final List<Owner.Writes> BY_CODE = List.of(Owner.Writes.values());

    private final Path file;
    private final UUID diskId;

    OwnerFile(Path folder, UUID diskId) {
        this(folder, "disk.owner", diskId);
    }

    OwnerFile(Path folder, String name, UUID diskId) {
        file = folder.resolve(name);
        this.diskId = diskId;
    }

    /** An image with no such file, or with another disk's, has never had an owner. */
    Owner read() throws IOException {
        if (Files.notExists(file)) {
            DataFiles.create(file, encode(Owner.NOBODY).array());
        }
        ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
        if (in.limit() != CHECKED_BYTES + Integer.BYTES
                || in.getInt(CHECKED_BYTES) != Checksum.of(in.slice(0, CHECKED_BYTES))
                || Byte.toUnsignedInt(in.get(CHECKED_BYTES - 1)) >= BY_CODE.size()) {
            throw new IOException(file + " is damaged; restore it, or delete it to forget which daemon owns the disk");
        }
        return new UUID(in.getLong(), in.getLong()).equals(diskId)
                ? new Owner(in.getLong(), in.getLong(), BY_CODE.get(in.get()))
                : Owner.NOBODY;
    }

    void write(Owner owner) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            DataFiles.writeFully(channel, encode(owner), 0);
            channel.force(false);
        }
    }

    private ByteBuffer encode(Owner owner) {
        ByteBuffer out = ByteBuffer.allocate(CHECKED_BYTES + Integer.BYTES)
                .putLong(diskId.getMostSignificantBits())
                .putLong(diskId.getLeastSignificantBits())
                .putLong(owner.epoch())
                .putLong(owner.claimId())
                .put((byte) BY_CODE.indexOf(owner.writes()));
        return out.putInt(Checksum.of(out.slice(0, CHECKED_BYTES))).flip();
    }
}
