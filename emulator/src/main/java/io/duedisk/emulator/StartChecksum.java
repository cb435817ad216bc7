package io.duedisk.emulator;

import io.duedisk.platform.file.Checksum;
import io.duedisk.platform.file.DataFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/**
 * Notices that a real disk was mounted, formatted or overwritten between two runs, by a checksum of its start, where partition
 * tables and superblocks lie. There is none from our own first write there until the disk is closed.
 */
final class StartChecksum {
    /** Btrfs has the last superblock, at 64 KiB. */
    private static final int COVERED_BYTES = 128 * 1024;

    private final Path file;
    private final DirectFile disk;
    private final int length;

    StartChecksum(Path file, DirectFile disk, long diskBytes) {
        this.file = file;
        this.disk = disk;
        length = (int) Math.min(COVERED_BYTES, diskBytes);
    }

    boolean showsChange() throws IOException {
        return Files.exists(file) && !Arrays.equals(Files.readAllBytes(file), current());
    }

    void record() throws IOException {
        DataFiles.create(file, current(), StandardCopyOption.ATOMIC_MOVE);
    }

    /** A power loss may undo this, which errs towards finding a change. */
    void beforeWriteAt(long offset) throws IOException {
        if (offset < length) {
            Files.deleteIfExists(file);
        }
    }

    private byte[] current() throws IOException {
        return ByteBuffer.allocate(Integer.BYTES)
                .putInt(Checksum.of(ByteBuffer.wrap(disk.read(0, length))))
                .array();
    }
}
