package io.duedisk.workload.trace.format;

import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;

/** Reads one file in one format, as a stream. */
public interface TraceReader {
    /** Hands over each request; a broken line is refused with the file and line. */
    void read(Consumer<TraceRow> rows) throws IOException;

    /** The units that the file is taken to be in, in words. */
    String describeUnits();

    /** Once all is read: the devices whose requests show again on a device below them. */
    default Set<String> upperLayers() {
        return Set.of();
    }
}
