package io.duedisk.workload.trace;

import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;

/**
 * A trace's requests, parsed, in a temporary file. So a pipe can be measured before it is replayed, a sweep parses once,
 * and memory does not grow with the trace. The file goes when the process does.
 *
 * <p>It is an external merge sort: the file holds sorted runs, and each pass merges them. Equal times keep their order.
 */
final class RequestSpool {
    record Entry(long timeNanos, int device, boolean write, long offset, int length, long budgetNanos, int classIndex) {
        private static final int BYTES = 3 * Long.BYTES + 2 * Integer.BYTES + 2;

        Entry at(long nanos) {
            return new Entry(nanos, device, write, offset, length, budgetNanos, classIndex);
        }

        private void writeTo(ByteBuffer out) {
            out.putLong(timeNanos).putInt(device).put((byte) (write ? 1 : 0));
            out.putLong(offset).putInt(length).putLong(budgetNanos).put((byte) classIndex);
        }

        private static Entry readFrom(ByteBuffer in, long originNanos) {
            return new Entry(
                    in.getLong() - originNanos,
                    in.getInt(),
                    in.get() == 1,
                    in.getLong(),
                    in.getInt(),
                    in.getLong(),
                    in.get());
        }
    }

    private static final int RUN_ENTRIES = 65_536;

    private static final int BLOCK_BYTES = 512 * Entry.BYTES;

    /** A stretch of the file. */
    private record Run(long from, long to, long firstNanos) {}

    private final FileChannel file;
    private final List<Entry> unwritten = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private long sizeBytes;

    RequestSpool() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("duedisk-trace", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    void append(Entry entry) {
        unwritten.add(entry);
        if (unwritten.size() == RUN_ENTRIES) {
            writeRun();
        }
    }

    void finish() {
        if (!unwritten.isEmpty()) {
            writeRun();
        }
    }

    private void writeRun() {
        unwritten.sort(Comparator.comparingLong(Entry::timeNanos));
        ByteBuffer bytes = ByteBuffer.allocate(unwritten.size() * Entry.BYTES);
        unwritten.forEach(entry -> entry.writeTo(bytes));
        try {
            DataFiles.writeFully(file, bytes.flip(), sizeBytes);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    new IOException("cannot write to the temporary folder: " + Printable.cause(e), e));
        }
        runs.add(new Run(sizeBytes, sizeBytes + bytes.limit(), unwritten.get(0).timeNanos));
        sizeBytes += bytes.limit();
        unwritten.clear();
    }

    void discard() throws IOException {
        file.close();
    }

    /** A pass over some devices' entries, timed from {@code originNanos}. Passes may run on several threads. */
    Iterator<Entry> entries(IntPredicate devices, long originNanos) {
        PriorityQueue<Cursor> cursors = new PriorityQueue<>(
                Comparator.<Cursor>comparingLong(cursor -> cursor.nextNanos).thenComparingLong(cursor -> cursor.end));
        runs.forEach(run -> cursors.add(new Cursor(run)));
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                while (!cursors.isEmpty() && !devices.test(cursors.element().nextDevice())) {
                    take();
                }
                return !cursors.isEmpty();
            }

            @Override
            public Entry next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return take();
            }

            private Entry take() {
                Cursor cursor = cursors.remove();
                Entry entry = Entry.readFrom(cursor.block(), originNanos);
                if (cursor.advance()) {
                    cursors.add(cursor);
                }
                return entry;
            }
        };
    }

    /** A place in a run. It reads nothing until its time comes, so a trace that is nearly in order holds few blocks. */
    private final class Cursor {
        private final long end;
        private long position;
        private long nextNanos;
        private ByteBuffer block = ByteBuffer.allocate(0);

        Cursor(Run run) {
            position = run.from;
            end = run.to;
            nextNanos = run.firstNanos;
        }

        int nextDevice() {
            return block().getInt(block.position() + Long.BYTES);
        }

        /** After an entry has been read: whether there is another. */
        boolean advance() {
            if (!block.hasRemaining() && position == end) {
                return false;
            }
            nextNanos = block().getLong(block.position());
            return true;
        }

        ByteBuffer block() {
            if (!block.hasRemaining()) {
                try {
                    block = ByteBuffer.wrap(
                            DataFiles.readFully(file, position, (int) Math.min(BLOCK_BYTES, end - position)));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                position += block.limit();
            }
            return block;
        }
    }
}
