package io.duedisk.tools.options;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.RequestLog;
import io.duedisk.tools.score.Verdict;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Workload;
import io.duedisk.workload.trace.TraceWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files into which {@code load} and {@code simulate} write a run, request by request. */
public final class RunFiles {
    /** The files that were asked for, open. */
    public static final class Writers implements Observer, Closeable {
        private @Nullable RequestLog log;
        private @Nullable TraceWriter trace;

        @Override
        public void sent(Arrival request) {
            if (log != null) {
                log.sent(request);
            }
            if (trace != null && request.op() != Op.FLUSH) {
                trace.write(request);
            }
        }

        @Override
        public void finished(Verdict verdict) {
            if (log != null) {
                log.finished(verdict);
            }
        }

        @Override
        public void close() throws IOException {
            IOUtils.close(log, trace);
        }
    }

    @Option(
            names = "--log",
            paramLabel = "FILE",
            description = "Write a CSV row for each request of a single run, with its latency and verdict.")
    private @Nullable Path log;

    @Option(
            names = "--record",
            paramLabel = "FILE",
            description = "Write the workload to FILE, as a trace in duedisk's CSV.")
    private @Nullable Path record;

    public boolean hasLog() {
        return log != null;
    }

    public Optional<Path> record() {
        return Optional.ofNullable(record);
    }

    public void claim(OutputFiles outputs) throws IOException {
        outputs.claim("--record", record);
        outputs.claim("--log", log);
    }

    /** Refuses a sweep whose runs the files could not tell apart. */
    public void checkSweep(List<Workload> workloads, int settings, int seeds) {
        if (log != null && (workloads.size() > 1 || settings > 1 || seeds > 1)) {
            throw new BadInputException("--log is for a single run; give one value for each option, and one seed");
        } else if (record != null && workloads.size() > 1) {
            throw new BadInputException("--record writes one workload; give one --read-rate and one --write-rate");
        } else if (record != null && settings > 1 && !workloads.get(0).isOpenLoop()) {
            throw new BadInputException(
                    "--record: a closed loop's requests depend on the policy; give one of each setting");
        }
    }

    public Writers open(Workload workload) throws IOException {
        Writers writers = new Writers();
        try {
            writers.log = log == null ? null : new RequestLog(log);
            writers.trace = record == null ? null : new TraceWriter(record, workload.hasClasses());
            return writers;
        } catch (IOException | RuntimeException e) {
            writers.close();
            throw e;
        }
    }
}
