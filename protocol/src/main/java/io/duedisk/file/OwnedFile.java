package io.duedisk.file;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A data file that one process at a time may hold open. The lock ends with the process, however that ends. */
public final class OwnedFile {
    private OwnedFile() {}

    /** Opens and locks {@code file}, creating it and its folder if need be. */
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

    /** Makes the creation or renaming of {@code file} survive a power loss. */
    public static void syncFolderOf(Path file) throws IOException {
        if (File.separatorChar == '\\') {
            return; // Windows cannot open a folder, and does not need this.
        }
        try (FileChannel folder =
                FileChannel.open(requireNonNull(file.toAbsolutePath().getParent()))) {
            folder.force(true);
        }
    }
}
