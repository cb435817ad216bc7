package io.duedisk.workload.trace;

import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.file.Csv;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVPrinter;

/** Writes our own trace format. Times keep every nanosecond, so a replay has the same result as the run. */
public final class TraceWriter implements Closeable {
    private final CSVPrinter csv;
    private final boolean hasClasses;

    /** The class column is there only if the workload names some. */
    public TraceWriter(Path file, boolean hasClasses) throws IOException {
        this.hasClasses = hasClasses;
        csv = Csv.create("--record", file);
        printRow("time_ms", "op", "offset", "length", "deadline_ms", "class");
    }

    public void write(Arrival arrival) {
        String deadline = arrival.hasDeadline() ? Numbers.millions(arrival.budgetNanos()) : "none";
        try {
            printRow(
                    Numbers.millions(arrival.timeNanos()),
                    arrival.write() ? "write" : "read",
                    arrival.offset(),
                    arrival.length(),
                    arrival.write() && arrival.budgetNanos() == 0 ? "" : deadline,
                    arrival.className());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The class comes last. */
    private void printRow(Object... cells) throws IOException {
        csv.printRecord(List.of(cells).subList(0, hasClasses ? cells.length : cells.length - 1));
    }

    @Override
    public void close() throws IOException {
        csv.close(true);
    }
}
