package io.duedisk.tools.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.cli.BaseCommand;
import io.duedisk.cli.Cli;
import io.duedisk.cli.StopSignal;
import io.duedisk.client.DiskClient;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.text.BadInputException;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.load.LoadGenerator;
import io.duedisk.tools.load.LoadStats;
import io.duedisk.tools.load.LoadSummary;
import io.duedisk.tools.load.Verifier;
import io.duedisk.tools.options.DaemonAddress;
import io.duedisk.tools.options.WorkloadOptions;
import io.duedisk.tools.trace.TraceWriter;
import io.duedisk.tools.workload.Arrivals;
import io.duedisk.tools.workload.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk load}. */
@Command(
        name = "load",
        description = {
            "Send a workload to a daemon, open-loop, and report the missed deadlines.",
            "Its writes OVERWRITE data on the disk. Without --requests or --duration it runs until Ctrl-C, which still prints the summary."
        })
public final class LoadCommand extends BaseCommand {
    @Mixin
    private DaemonAddress daemon;

    @Option(names = "--duration", paramLabel = "TIME", description = "Stop sending after this long.")
    private @Nullable Duration duration;

    @Option(names = "--connections", paramLabel = "N", description = "Spread the requests over this many (default: 1).")
    private int connections = 1;

    @Option(
            names = "--verify",
            description = "Write self-describing pages, aim half of the reads at them, and check every read.")
    private boolean verify;

    @Option(names = "--overwrite", description = "Confirm that writes may destroy the data on a persistent disk.")
    private boolean overwrite;

    @Option(names = "--json", description = "Print the summary as one JSON object.")
    private boolean json;

    @Mixin
    private WorkloadOptions options;

    @Override
    public Integer call() throws IOException {
        int count = Cli.count("--connections", connections, 1, Limits.DEFAULT.connections());
        Function<DiskModel, List<Workload>> workloads = options.prepare(Long.MAX_VALUE, err());
        List<DiskClient> clients = new ArrayList<>();
        try {
            for (int i = 0; i < count; i++) {
                clients.add(daemon.connect());
            }
            Disk disk = clients.get(0).disk();
            return run(clients, check(workloads.apply(disk.model()), disk));
        } finally {
            clients.forEach(DiskClient::close);
        }
    }

    private Workload check(List<Workload> workloads, Disk disk) {
        if (workloads.size() > 1) {
            throw new BadInputException("load takes one --read-rate and one --write-rate; lists are for simulate");
        }
        Workload workload = workloads.get(0);
        if (workload.hasWrites() && disk.persistent() && !overwrite) {
            throw new BadInputException(
                    "the disk is persistent, and this load would overwrite its data; confirm with --overwrite");
        }
        workload.overloadWarning().ifPresent(err()::println);
        if (verify && !workload.hasWrites()) {
            err().println("warning: --verify has nothing to check without writes; add --write-rate");
        }
        boolean endless = duration == null && workload.requests() == Long.MAX_VALUE;
        err().println("sending " + workload.label() + (workload.hasWrites() ? ", overwriting data" : "")
                + (endless ? ", until Ctrl-C" : ""));
        return workload;
    }

    private int run(List<DiskClient> clients, Workload workload) throws IOException {
        Verifier verifier = verify ? new Verifier(options.seed()) : null;
        LoadGenerator generator =
                new LoadGenerator(clients, options.dropsLateReads(), verifier, StopSignal.listen()::isDone);
        LoadStats stats = generator.stats();
        Arrivals arrivals = workload.open(options.seed())
                .limit(Long.MAX_VALUE, duration == null ? Long.MAX_VALUE : duration.toNanos());
        ProgressLine progress = new ProgressLine(err(), stats::progress);
        try (progress;
                TraceWriter recorder = options.record().isPresent()
                        ? new TraceWriter(options.record().get())
                        : null) {
            generator.run(arrivals, recorder == null ? sent -> {} : recorder::write);
        }
        print(stats, verifier);
        if (stats.mostOutstanding() > (long) clients.size() * clients.get(0).maxInFlight()) {
            err().println("warning: up to " + stats.mostOutstanding()
                    + " requests were outstanding, and the policy saw only "
                    + clients.get(0).maxInFlight() + " a connection; raise --connections to show it all of them");
        }
        if (verifier != null && verifier.failures() > 0) {
            throw new IOException(
                    "verification failed " + verifier.failures() + " times; first, " + verifier.firstFailure());
        }
        if (stats.errors() > 0) {
            throw new IOException(stats.errors() + " requests failed; first, " + stats.firstError());
        }
        return Cli.OK;
    }

    private void print(LoadStats stats, @Nullable Verifier verifier) {
        ObjectNode summary = stats.toJson().put("verify_failures", verifier == null ? 0 : verifier.failures());
        if (verifier != null) {
            summary.put("verified_pages", verifier.checkedPages());
        }
        if (json) {
            out().println(summary.toPrettyString());
        } else {
            LoadSummary.print(summary, out());
        }
    }
}
