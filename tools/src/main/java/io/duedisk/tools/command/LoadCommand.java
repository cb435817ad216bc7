package io.duedisk.tools.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.client.DiskClient;
import io.duedisk.client.DiskException;
import io.duedisk.daemon.intake.Limits;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.platform.cli.StopSignal;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.load.LoadGenerator;
import io.duedisk.tools.load.LoadStats;
import io.duedisk.tools.load.LoadSummary;
import io.duedisk.tools.load.Verifier;
import io.duedisk.tools.load.Watchdog;
import io.duedisk.tools.options.DaemonAddress;
import io.duedisk.tools.options.OutputFiles;
import io.duedisk.tools.options.RunFiles;
import io.duedisk.tools.options.WorkloadOptions;
import io.duedisk.wire.RealDisk;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk load}. */
@Command(
        name = "load",
        description = {
            "Send a workload to a daemon, and report each class's missed deadlines, rates and latencies.",
            "Its writes OVERWRITE data on the disk. Without --requests or --duration a generated load runs until Ctrl-C, which still prints the summary."
        },
        footer = {
            "  duedisk load --read-rate 30 --deadline 80ms --duration 30s",
            "  duedisk load --read-rate 20 --write-rate 16 --requests 2000 --verify --log requests.csv",
            "  duedisk load --job examples/video.fio --deadline video=50ms --duration 30s"
        })
public final class LoadCommand extends BaseCommand {
    /** How to reach the daemon, and what may be done to its disk. */
    static final class Target {
        @Mixin
        private DaemonAddress daemon;

        @Option(
                names = "--connections",
                paramLabel = "N",
                description = "Connections to spread the requests over; with --job, for each job (default: 1).")
        private int connections = 1;

        @Option(
                names = "--verify",
                description = "Write self-describing pages, aim half of the reads at them, and check every read.")
        private boolean verify;

        @Option(names = "--overwrite", description = "Confirm that writes may destroy the data on a persistent disk.")
        private boolean overwrite;
    }

    @Mixin(name = "Daemon")
    private Target target;

    @Mixin(name = "Workload")
    private WorkloadOptions options;

    @Option(names = "--json", description = "Print the summary as one JSON object.")
    private boolean json;

    @Mixin
    private RunFiles files;

    @Mixin
    GroupedHelp groupedHelp;

    @Override
    public Integer call() throws IOException {
        int share = Cli.count("--connections", target.connections, 1, Limits.DEFAULT.connections());
        files.claim(new OutputFiles().apartFrom(options.inputs()));
        Function<Mechanics, List<Workload>> workloads = options.prepare(Long.MAX_VALUE, err()::println);
        target.daemon.awaitUp();
        List<DiskClient> clients = new CopyOnWriteArrayList<>();
        try (Watchdog watchdog = watchdog(() -> clients.forEach(DiskClient::close))) {
            try {
                clients.add(target.daemon.connect());

                Workload workload = check(workloads.apply(DaemonAddress.driveOf(clients.get(0))), clients.get(0));
                while (clients.size() < share * workload.connections()) {
                    clients.add(target.daemon.connect());
                }
                return run(clients, workload);
            } catch (IOException e) {
                throw watchdog == null ? e : watchdog.explain(e);
            }
        } finally {
            clients.forEach(DiskClient::close);
        }
    }

    private @Nullable Watchdog watchdog(Runnable onHang) throws DiskException {
        try {
            return new Watchdog(target.daemon.connectAsAdmin(), onHang);
        } catch (DiskException e) {
            if (e.status() != Status.BUSY) {
                throw e;
            }
            err().println("warning: the daemon has no admin connection to spare, so a hang would go unnoticed");
            return null;
        }
    }

    private Workload check(List<Workload> workloads, DiskClient client) {
        if (workloads.size() > 1) {
            throw new BadInputException("load takes one --read-rate and one --write-rate; lists are for simulate");
        }
        Workload workload = workloads.get(0);
        if (workload.hasWrites() && client.isReadOnly()) {
            throw new BadInputException("this load has writes, but " + RealDisk.READ_ONLY_REASON);
        } else if (workload.hasWrites() && client.disk().persistent() && !target.overwrite) {
            throw new BadInputException("the disk is " + (client.isRealDisk() ? "real" : "persistent")
                    + ", and this load would overwrite its data; confirm with --overwrite");
        }
        // That warning comes from the model, and a real disk speaks for itself.
        if (!client.isRealDisk()) {
            workload.overloadWarning().ifPresent(err()::println);
        }
        if (target.verify && !workload.hasWrites()) {
            err().println("warning: --verify has nothing to check without writes; add --write-rate");
        }
        boolean endless = workload.requests() == Long.MAX_VALUE;
        err().println("sending " + workload.label() + (workload.hasWrites() ? ", overwriting data" : "")
                + (endless ? ", until Ctrl-C" : ""));
        return workload;
    }

    private int run(List<DiskClient> clients, Workload workload) throws IOException {
        Verifier verifier = target.verify ? new Verifier(options.seed()) : null;
        LoadGenerator generator =
                new LoadGenerator(clients, workload, options.dropsLateReads(), verifier, StopSignal.listen()::isDone);
        LoadStats stats = generator.stats();
        ProgressLine progress = new ProgressLine(err(), stats::progress);
        try (progress;
                RunFiles.Writers writers = files.open(workload)) {
            generator.run(options.seed(), writers);
        }
        print(stats, verifier);
        stats.scores().warnings().forEach(err()::println);
        if (generator.prioritiesIgnored()) {
            err().println("warning: the daemon is of an earlier release, and ignored the workload's priorities");
        }
        if (stats.mostOutstanding() > (long) clients.size() * clients.get(0).maxInFlight()) {
            err().println("warning: up to " + stats.mostOutstanding()
                    + " requests were outstanding, and the policy saw only "
                    + clients.get(0).maxInFlight()
                    + " from each connection; raise --connections to let it see them all");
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
            if (stats.scores().withDeadline() == 0) {
                err().println(stats.scores().basis());
            }
        } else {
            LoadSummary.print(summary, stats.scores(), out());
        }
    }
}
