package io.duedisk.tools.options;

import io.duedisk.cli.Cli;
import io.duedisk.disk.DiskModel;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Numbers;
import io.duedisk.tools.trace.Trace;
import io.duedisk.tools.trace.TraceWorkload;
import io.duedisk.tools.workload.PoissonWorkload;
import io.duedisk.tools.workload.Slack;
import io.duedisk.tools.workload.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The workload options of {@code load} and {@code simulate}. */
public final class WorkloadOptions {
    /** The middle of the paper's range. */
    private static final String DEFAULT_READ_RATE = "30";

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
            names = "--min-slack",
            paramLabel = "TIME",
            description = "A read's deadline is the average access plus at least this (default: 10ms).")
    private Duration minSlack = Duration.ofNanos(Slack.PAPER.minNanos());

    @Option(names = "--max-slack", paramLabel = "TIME", description = "And at most this (default: 100ms).")
    private Duration maxSlack = Duration.ofNanos(Slack.PAPER.maxNanos());

    @Option(
            names = "--requests",
            paramLabel = "N",
            description = "Requests in a run (default: 3000 in simulate; all of a trace).")
    private @Nullable Long requests;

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

    @Option(
            names = "--record",
            paramLabel = "FILE",
            description = "Write the workload to FILE, as a trace in duedisk's CSV.")
    private @Nullable Path record;

    @Mixin
    private TraceOptions trace;

    public long seed() {
        return seed;
    }

    public boolean dropsLateReads() {
        return onMiss == OnMiss.DROP;
    }

    public Optional<Path> record() {
        return Optional.ofNullable(record);
    }

    public boolean isTrace() {
        return trace.isGiven();
    }

    /**
     * Checks the options and reads any trace, which needs no disk. The function that is returned gives the workload for
     * each combination of rates, once the disk is known.
     */
    public Function<DiskModel, List<Workload>> prepare(long defaultRequests, PrintWriter notes) throws IOException {
        Slack slack = new Slack(minSlack.toNanos(), maxSlack.toNanos());
        long count = requests == null ? defaultRequests : Cli.count("--requests", requests, 1, Integer.MAX_VALUE);
        if (trace.isGiven() && (readRate != null || writeRate != null)) {
            throw new BadInputException("a trace has its own rates; pace it with --rate or --speed instead");
        }
        Optional<Trace> recorded = trace.read(record);
        if (recorded.isPresent()) {
            return disk -> {
                TraceWorkload workload =
                        trace.fit(recorded.get(), disk, slack, requests == null ? Long.MAX_VALUE : count);
                workload.describe().forEach(notes::println);
                return List.of(workload);
            };
        }
        List<Double> reads =
                rates("--read-rate", readRate != null ? readRate : writeRate == null ? DEFAULT_READ_RATE : "0");
        List<Double> writes = rates("--write-rate", writeRate != null ? writeRate : "0");
        return disk -> reads.stream()
                .flatMap(read ->
                        writes.stream().<Workload>map(write -> new PoissonWorkload(disk, read, write, slack, count)))
                .toList();
    }

    private static List<Double> rates(String option, String list) {
        return Stream.of(list.split(",", -1))
                .map(rate -> BadInputException.naming(option, rate, Numbers::parseRate))
                .distinct()
                .toList();
    }
}
