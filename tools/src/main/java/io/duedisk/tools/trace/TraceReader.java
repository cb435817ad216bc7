package io.duedisk.tools.trace;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Reads one format, as a stream. */
interface TraceReader {
    /** Hands over each request in the file's order; a broken line is refused with the file and line. */
    void read(Consumer<Row> rows) throws IOException;

    /** What the user should know about how the file was taken. */
    default List<String> notes() {
        return List.of();
    }
}
