package io.duedisk.tools.trace;

import io.duedisk.file.OwnedFile;
import io.duedisk.text.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;

/**
 * A trace's requests, parsed and in time order, in a temporary file. So a pipe can be measured before it is replayed, a
 * sweep parses once, and memory does not grow with the trace. The file goes when the process does.
 */
final class Spool {
    record Entry(long timeNanos, int device, boolean write, long offset, int length, long budgetNanos) {}

    private static final int ENTRY_BYTES = 3 * Long.BYTES + 2 * Integer.BYTES + 1;
    private static final int BLOCK_BYTES = 1024 * ENTRY_BYTES;

    private final FileChannel file;
    private final ByteBuffer unwritten = ByteBuffer.allocate(BLOCK_BYTES);
    private long sizeBytes;

    Spool() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("duedisk-trace", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    void append(Entry entry) {
        unwritten.putLong(entry.timeNanos).putInt(entry.device).put((byte) (entry.write ? 1 : 0));
        unwritten.putLong(entry.offset).putInt(entry.length).putLong(entry.budgetNanos);
        if (!unwritten.hasRemaining()) {
            flush();
        }
    }

    void flush() {
        try {
            OwnedFile.writeFully(file, unwritten.flip(), sizeBytes);
            sizeBytes += unwritten.limit();
            unwritten.clear();
        } catch (IOException e) {
            throw new UncheckedIOException(
                    new IOException("cannot write to the temporary folder: " + Printable.cause(e), e));
        }
    }

    void discard() throws IOException {
        file.close();
    }

    /** A pass over everything that has been flushed. Passes may run on several threads. */
    Iterator<Entry> entries() {
        return new Iterator<>() {
            private ByteBuffer block = ByteBuffer.allocate(0);
            private long position;

            @Override
            public boolean hasNext() {
                return block.hasRemaining() || position < sizeBytes;
            }

            @Override
            public Entry next() {
                if (!block.hasRemaining()) {
                    block = read(position);
                    position += block.limit();
                }
                return new Entry(
                        block.getLong(),
                        block.getInt(),
                        block.get() == 1,
                        block.getLong(),
                        block.getInt(),
                        block.getLong());
            }
        };
    }

    private ByteBuffer read(long position) {
        try {
            return ByteBuffer.wrap(
                    OwnedFile.readFully(file, position, (int) Math.min(BLOCK_BYTES, sizeBytes - position)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
