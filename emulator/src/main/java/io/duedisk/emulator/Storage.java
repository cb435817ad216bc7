package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import java.io.Closeable;
import java.io.IOException;

/** Where the disk's bytes live, and who owns them. Bytes that were never written read as zero. */
interface Storage extends Closeable {
    /** There is no room for more data. What is there already can still be read, rewritten and trimmed. */
    final class FullException extends IOException {
        private static final long serialVersionUID = 1L;

        FullException(String message) {
            super(message);
        }
    }

    Disk disk();

    byte[] read(long offset, int length) throws IOException;

    void write(long offset, byte[] data) throws IOException;

    /** Makes a range read as zeroes, and frees as much of it as it can. */
    void punch(long offset, long length) throws IOException;

    /** Where the first allocated byte is, from {@code offset} on; {@code end} if there is none before that. */
    long nextData(long offset, long end) throws IOException;

    /** Where the first hole is, from {@code offset} on; {@code end} if there is none before that. */
    long nextHole(long offset, long end) throws IOException;

    /** Returns once everything written so far is as safe as this storage can make it. Any thread may call it. */
    void sync() throws IOException;

    /** Throws if the storage can no longer be trusted. Any thread may call it. */
    void check() throws IOException;

    Owner owner();

    /** Returns once the record is as safe as the data. */
    void setOwner(Owner owner) throws IOException;
}
