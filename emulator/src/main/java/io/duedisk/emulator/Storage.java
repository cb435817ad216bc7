package io.duedisk.emulator;

import io.duedisk.disk.Disk;
import java.io.Closeable;
import java.io.IOException;

/** Where the disk's bytes live. Bytes that were never written read as zero. */
interface Storage extends Closeable {
    Disk disk();

    byte[] read(long offset, int length) throws IOException;

    void write(long offset, byte[] data) throws IOException;

    /** Returns once everything written so far is as safe as this storage can make it. */
    void sync() throws IOException;
}
