package io.duedisk.platform.file;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** Locks data files, reads and writes them in full, and notices when they have been truncated or deleted. */
public final class DataFiles {
    private DataFiles() {}

    /** Opens and locks {@code file}, creating it and its folder if need be. The lock ends with the process. */
    public static FileChannel open(Path file, String owner) throws IOException {
        Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
        FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        boolean locked = false;
        try {
            locked = channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            // Held within this process, which is the same mistake.
        } finally {
            if (!locked) {
                channel.close();
            }
        }
        if (!locked) {
            throw new IOException(
                    file + " is in use by another " + owner + "; stop that one, or choose another --data");
        }
        return channel;
    }

    public static byte[] readFully(FileChannel channel, long position, int length) throws IOException {
        byte[] data = new byte[length];
        for (ByteBuffer rest = ByteBuffer.wrap(data); rest.hasRemaining(); ) {
            if (channel.read(rest, position + rest.position()) < 0) {
                throw new EOFException("the file was cut short while in use");
            }
        }
        return data;
    }

    public static void writeFully(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
        for (long at = position; bytes.hasRemaining(); ) {
            at += channel.write(bytes, at);
        }
    }

    /** Puts {@code file} in place whole, so that no crash leaves it empty. It fails if one is there, unless told otherwise. */
    public static void create(Path file, byte[] content, CopyOption... ifPresent) throws IOException {
        Path folder =
                Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
        Path draft = Files.createFile(folder.resolve(file.getFileName() + "." + UUID.randomUUID() + ".new"));
        try {
            try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                writeFully(channel, ByteBuffer.wrap(content), 0);
                channel.force(true);
            }
            Files.move(draft, file, ifPresent);
            syncFolderOf(file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Throws if someone else has shortened the file. A write would hide that, and leave zeroes where data was. */
    public static void checkSize(Path file, FileChannel channel, long expectedBytes) throws IOException {
        long size = channel.size();
        if (size < expectedBytes) {
            throw new EOFException(file + " was cut short while in use, from " + expectedBytes + " bytes to " + size);
        }
    }

    /** Throws if someone else has deleted the file, whose bytes would then end with this process. */
    public static void checkPresent(Path file) throws IOException {
        if (Files.notExists(file)) {
            throw new IOException(file + " was deleted while in use");
        }
    }

    /** Makes the creation or renaming of {@code file} survive a power loss. */
    private static void syncFolderOf(Path file) throws IOException {
        if (File.separatorChar == '\\') {
            return; // Windows cannot open a folder, and does not need this.
        }
        try (FileChannel folder =
                FileChannel.open(requireNonNull(file.toAbsolutePath().getParent()))) {
            folder.force(true);
        }
    }
}
