package io.duedisk.workload.trace;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.duedisk.platform.file.DataFiles;
import io.duedisk.platform.text.Printable;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A trace's requests, parsed, in a temporary file. So a pipe can be measured before it is replayed, a sweep parses once, and
 * the heap does not grow with the trace. What was written stays mapped, and so can be read after it is closed.
 *
 * <p>It is an external merge sort: the file holds sorted runs, and each pass merges them. Equal times keep their order.
 */
final class RequestSpool implements Closeable {
    private static final int RUN_REQUESTS = 65_536;

    /** What a pass has yet to read of one run. A request starts with its time. */
    private record Cursor(int run, ByteBuffer rest) {
        long nextNanos() {
            return rest.getLong(rest.position());
        }
    }

    private final FileChannel file;
    private final List<TracedRequest> unwritten = new ArrayList<>();
    private final List<ByteBuffer> runs = new ArrayList<>();
    private long sizeBytes;

    RequestSpool() throws IOException {
        file = FileChannel.open(Files.createTempFile("duedisk-trace", null), READ, WRITE, DELETE_ON_CLOSE);
    }

    void append(TracedRequest request) {
        unwritten.add(request);
        if (unwritten.size() == RUN_REQUESTS) {
            flush();
        }
    }

    /** Writes what was appended since the last time as one run. */
    void flush() {
        unwritten.sort(Comparator.comparingLong(TracedRequest::timeNanos));
        ByteBuffer bytes = ByteBuffer.allocate(unwritten.size() * TracedRequest.BYTES);
        unwritten.forEach(request -> request.writeTo(bytes));
        unwritten.clear();
        try {
            DataFiles.writeFully(file, bytes.flip(), sizeBytes);
            runs.add(file.map(FileChannel.MapMode.READ_ONLY, sizeBytes, bytes.limit()));
        } catch (IOException e) {
            throw new UncheckedIOException(
                    new IOException("cannot write to the temporary folder: " + Printable.cause(e), e));
        }
        sizeBytes += bytes.limit();
    }

    /** A pass in time order, timed from {@code originNanos}. Passes may run on several threads. */
    Stream<TracedRequest> requests(long originNanos) {
        Queue<Cursor> cursors =
                new PriorityQueue<>(Comparator.comparingLong(Cursor::nextNanos).thenComparingInt(Cursor::run));
        IntStream.range(0, runs.size())
                .mapToObj(run -> new Cursor(run, runs.get(run).duplicate()))
                .filter(cursor -> cursor.rest.hasRemaining())
                .forEach(cursors::add);
        return Stream.generate(() -> take(cursors, originNanos)).limit(sizeBytes / TracedRequest.BYTES);
    }

    private static TracedRequest take(Queue<Cursor> cursors, long originNanos) {
        Cursor cursor = cursors.remove();
        TracedRequest request = TracedRequest.readFrom(cursor.rest, originNanos);
        if (cursor.rest.hasRemaining()) {
            cursors.add(cursor);
        }
        return request;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
