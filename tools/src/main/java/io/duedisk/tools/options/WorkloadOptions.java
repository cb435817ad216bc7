package io.duedisk.tools.options;

import io.duedisk.client.DiskClient;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Workload;
import io.duedisk.workload.job.JobWorkload;
import io.duedisk.workload.job.file.JobFile;
import io.duedisk.workload.trace.Trace;
import io.duedisk.workload.trace.TraceWorkload;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what requests to send: a job file, a trace, or rates. */
public final class WorkloadOptions {
    /** The middle of the paper's range. */
    private static final String DEFAULT_READ_RATE = "30";

    /** Minutes of simulation, and weeks live: more is likely a job that was left to cover a whole drive. */
    private static final long MOST_JOB_REQUESTS = 200_000_000;

    private enum OnMiss {
        SERVE,
        DROP
    }

    @Option(
            names = "--read-rate",
            paramLabel = "RATE",
            description = "Poisson reads a second (default: 30, or 0 with --write-rate).")
    private @Nullable String readRate;

    @Option(names = "--write-rate", paramLabel = "RATE", description = "Poisson writes a second (default: 0).")
    private @Nullable String writeRate;

    @Option(
            names = "--request-size",
            paramLabel = "SIZE",
            description = "The size of generated requests (default: 4KiB).")
    private @Nullable String requestSize;

    @Option(
            names = "--requests",
            paramLabel = "N",
            description = "Requests in a run (default: all of a file; else 3000 in simulate, without --duration).")
    private @Nullable Long requests;

    @Option(names = "--duration", paramLabel = "TIME", description = "Stop sending after this long.")
    private @Nullable Duration duration;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "One seed gives the same requests in load and simulate (default: 1).")
    private long seed = 1;

    @Option(
            names = "--on-miss",
            paramLabel = "WHAT",
            description = "serve (default) a read that can no longer be met, or drop it at once.")
    private OnMiss onMiss = OnMiss.SERVE;

    @Mixin(name = "Job file")
    private JobOptions job;

    @Mixin(name = "Deadlines")
    private DeadlineOptions deadlines;

    @Mixin(name = "Trace")
    private TraceOptions trace;

    public long seed() {
        return seed;
    }

    public boolean dropsLateReads() {
        return onMiss == OnMiss.DROP;
    }

    /** Whether the requests are drawn from rates, rather than described by a file. */
    public boolean isGenerated() {
        return inputs().isEmpty();
    }

    /** The files that the workload is read from, by what they are. */
    public Map<String, Path> inputs() {
        return job.file()
                .map(file -> Map.of("job file", file))
                .or(() -> trace.file().map(file -> Map.of("trace", file)))
                .orElse(Map.of());
    }

    /**
     * Checks the options and reads any file, which needs no disk. The function that is returned gives the workload for
     * each combination of rates, once the disk is known.
     */
    public Function<Mechanics, List<Workload>> prepare(long defaultRequests, Consumer<String> notes)
            throws IOException {
        return prepare(
                defaultRequests, requests == null && duration == null ? MOST_JOB_REQUESTS : Long.MAX_VALUE, notes);
    }

    /** The same for a search, which bounds its own runs, and so takes a job file of any length. */
    public Function<Mechanics, List<Workload>> prepareForSearch(Consumer<String> notes) throws IOException {
        return prepare(Long.MAX_VALUE, Long.MAX_VALUE, notes);
    }

    private Function<Mechanics, List<Workload>> prepare(
            long defaultRequests, long mostJobRequests, Consumer<String> notes) throws IOException {
        Function<Mechanics, Deadlines> deadlinesOn = deadlines.prepare();
        long count = requests == null ? Long.MAX_VALUE : Cli.count("--requests", requests, 1, Integer.MAX_VALUE);
        if (duration != null && duration.isZero()) {
            throw new BadInputException("--duration must be above zero");
        }
        Function<Workload, Workload> changes = job.changes();
        BiFunction<Mechanics, Deadlines, List<Workload>> source;
        if (job.file().isPresent()) {

            source = jobs(changes, mostJobRequests, notes);
        } else if (trace.file().isPresent()) {
            source = traced(count, notes);
        } else {
            source = generated(requests == null && duration == null ? defaultRequests : count);
        }
        return disk -> {
            Deadlines given = deadlinesOn.apply(disk);
            List<Workload> workloads = source.apply(disk, given);
            given.byClass()
                    .keySet()
                    .forEach(name -> BadInputException.naming("--deadline", name, workloads.get(0)::checkClass));
            long nanos = duration == null ? Long.MAX_VALUE : duration.toNanos();
            return workloads.stream().map(each -> each.limited(count, nanos)).toList();
        };
    }

    private BiFunction<Mechanics, Deadlines, List<Workload>> jobs(
            Function<Workload, Workload> changes, long most, Consumer<String> notes) {
        if (trace.file().isPresent() || readRate != null || writeRate != null || requestSize != null) {
            throw new BadInputException(
                    "--job is the whole workload, so it takes no --trace, --read-rate, --write-rate or --request-size");
        }
        trace.refuseAll();
        JobFile file = job.read();
        return (disk, given) -> {
            Workload workload = changes.apply(JobWorkload.fit(file, disk, given));
            if (workload.requests() > most) {
                throw new BadInputException(
                        file.name() + ": the jobs would make about " + workload.requests()
                                + " requests; lower their size, io_size, loops or runtime, or end the run with --duration or --requests");
            }
            workload.describe().forEach(notes);
            return List.of(workload);
        };
    }

    private BiFunction<Mechanics, Deadlines, List<Workload>> traced(long count, Consumer<String> notes)
            throws IOException {
        if (readRate != null || writeRate != null) {
            throw new BadInputException("a trace has its own rates; pace it with --rate or --speed instead");
        }
        if (requestSize != null) {
            throw new BadInputException("a trace has its own sizes; --request-size is for generated requests");
        }
        Trace recorded = trace.read();
        return (disk, given) -> {
            TraceWorkload workload = trace.fit(recorded, disk, given, count);
            workload.describe().forEach(notes);
            return List.of(workload);
        };
    }

    private BiFunction<Mechanics, Deadlines, List<Workload>> generated(long count) {
        trace.refuseAll();
        List<Double> reads =
                rates("--read-rate", readRate != null ? readRate : writeRate == null ? DEFAULT_READ_RATE : "0");
        List<Double> writes = rates("--write-rate", writeRate != null ? writeRate : "0");
        int bytes = requestSize == null ? Sizes.PAGE_BYTES : requestBytes(requestSize);
        return (disk, given) -> reads.stream()
                .flatMap(read -> writes.stream()
                        .<Workload>map(write -> new PoissonWorkload(disk, read, write, bytes, given, count)))
                .toList();
    }

    private static int requestBytes(String size) {
        long bytes = BadInputException.naming("--request-size", size, Sizes::parseBytes);
        if (bytes < 1 || bytes > DiskClient.MAX_TRANSFER_BYTES) {
            throw new BadInputException("--request-size: " + Printable.quote(size) + " is not from 1 byte to "
                    + Sizes.format(DiskClient.MAX_TRANSFER_BYTES));
        }
        return (int) bytes;
    }

    private static List<Double> rates(String option, String list) {
        return Stream.of(list.split(",", -1))
                .map(rate -> BadInputException.naming(option, rate, Numbers::parseRate))
                .distinct()
                .toList();
    }
}
