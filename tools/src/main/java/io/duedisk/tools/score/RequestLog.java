package io.duedisk.tools.score;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.file.Csv;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import org.apache.commons.csv.CSVPrinter;

/** Writes a CSV row for each request that is scored, in the order in which they were sent. */
public final class RequestLog implements Observer, Closeable {
    private final Path file;
    private final CSVPrinter csv;
    private final ArrayDeque<Arrival> unwritten = new ArrayDeque<>();

    /** Those that overtook an earlier request. Two requests can be equal, so this goes by identity. */
    private final IdentityHashMap<Arrival, Verdict> finished = new IdentityHashMap<>();

    public RequestLog(Path file) throws IOException {
        this.file = file;
        csv = Csv.create("--log", file);
        csv.printRecord(
                "time_ms", "class", "op", "offset", "length", "deadline_ms", "latency_ms", "service_ms", "missed");
    }

    @Override
    public void sent(Arrival request) {
        unwritten.add(request);
    }

    @Override
    public void finished(Verdict verdict) {
        finished.put(verdict.request(), verdict);
        while (finished.containsKey(unwritten.peek())) {
            Verdict oldest = requireNonNull(finished.remove(unwritten.remove()));
            if (oldest.isScored()) {
                write(oldest);
            }
        }
    }

    private void write(Verdict verdict) {
        Arrival request = verdict.request();
        try {
            csv.printRecord(
                    Numbers.millions(request.timeNanos()),
                    request.className(),
                    request.op().label(),
                    request.offset(),
                    request.length(),
                    request.hasDeadline() ? Numbers.millions(request.budgetNanos()) : "none",
                    verdict.isServed() ? Numbers.millions(verdict.latencyNanos()) : "",
                    verdict.isServed() ? Numbers.millions(verdict.serviceNanos()) : "",
                    verdict.missed() ? 1 : 0);
        } catch (IOException e) {
            throw new UncheckedIOException(unwritable(e));
        }
    }

    private IOException unwritable(IOException cause) {
        return new IOException("--log: cannot write " + file + ": " + Printable.cause(cause), cause);
    }

    @Override
    public void close() throws IOException {
        try {
            csv.close(true);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }
}
