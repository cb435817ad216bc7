package io.duedisk.tools.command;

import io.duedisk.client.DiskClient;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Availability;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.platform.net.Endpoint;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Sizes;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.load.AdminAnswer;
import io.duedisk.tools.load.LoadGenerator;
import io.duedisk.tools.load.LoadStats;
import io.duedisk.tools.local.LocalSystem;
import io.duedisk.tools.options.DaemonAddress;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.score.Scores;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Op;
import io.duedisk.workload.PoissonWorkload;
import io.duedisk.workload.Slack;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk demo}. */
@Command(
        name = "demo",
        description = {
            "Start both processes, replay one load under several policies swapped live, and compare them.",
            "They are fcfs, sstf, fd-scan and lookahead; --policy adds another."
        },
        footer = {"  duedisk demo", "  duedisk demo --disk nearline-8tb --policy satf --duration 30s"})
public final class DemoCommand extends BaseCommand {
    private static final List<PolicyKind> COMPARED =
            List.of(PolicyKind.FCFS, PolicyKind.SSTF, PolicyKind.FD_SCAN, PolicyKind.LOOKAHEAD);

    /** Of the disk's time, if every seek were random: the paper's 36 reads a second. The policies differ most here. */
    private static final double UTILISATION = 0.935;

    private static final double HIGHEST_RATE = 1000;

    private record Row(PolicyKind policy, Availability runsOn, Scores scores) {}

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The whole run, shared among the policies (default: 60s).")
    private Duration duration = Duration.ofSeconds(60);

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the load (default: 1).")
    private long seed = 1;

    @Mixin
    private LocalSystem system;

    @Mixin
    GroupedHelp groupedHelp;

    @Override
    public Integer call() throws IOException {
        if (duration.isZero()) {
            throw new BadInputException("--duration must be above zero");
        }
        system.avoidTakenPorts(this::given);
        system.run((daemon, secret, stop) -> {
            daemon.describe().forEach(err()::println);
            Endpoint endpoint = daemon.endpoint().reachable();
            try (DiskClient client = DiskClient.connect(endpoint.host(), endpoint.port(), secret.reveal())) {
                compare(client, daemon.snapshot().settings(), stop::isDone);
            }
        });
        return Cli.OK;
    }

    private void compare(DiskClient client, Settings given, BooleanSupplier stopped) throws IOException {
        List<PolicyKind> policies = Stream.concat(COMPARED.stream(), Stream.of(given.policy()))
                .distinct()
                .toList();
        Mechanics disk = DaemonAddress.driveOf(client);
        double rate = Math.min(HIGHEST_RATE, Math.rint(UTILISATION * 1e10 / disk.averageNanos()) / 10);
        Workload workload = new PoissonWorkload(
                disk, Math.max(0.1, rate), 0, Sizes.PAGE_BYTES, new Deadlines(Slack.PAPER.on(disk)), Long.MAX_VALUE);
        List<Row> rows = new ArrayList<>();
        for (PolicyKind policy : policies) {
            if (!stopped.getAsBoolean()) {
                Workload share = workload.limited(Long.MAX_VALUE, duration.toNanos() / policies.size());
                Settings settings = given.with(Map.of("policy", policy.label(), "buffer-policy", "auto"));
                rows.add(new Row(policy, settings.availabilityOn(disk), runUnder(client, policy, share, stopped)));
            }
        }
        out().println("The same " + workload.label() + ", live, under each policy:");
        print(rows);
    }

    private void print(List<Row> rows) {
        List<Column<Row>> columns = new ArrayList<>();
        columns.add(Column.text("policy", row -> row.policy.label()));
        columns.add(ScoreColumns.figure(
                "reads", 0, row -> row.scores.of(Op.READ).count().total()));
        ScoreColumns.SUMMARY.forEach(column -> columns.add(column.of(Row::scores)));
        columns.add(Column.text("runs on", row -> row.runsOn.label()));
        Table.of(rows, columns).print(out());
        if (rows.stream().anyMatch(row -> row.runsOn == Availability.FIRMWARE)) {
            out().println(Availability.FIRMWARE.label() + ": " + Availability.FIRMWARE.meaning());
        }
    }

    private Scores runUnder(DiskClient client, PolicyKind policy, Workload workload, BooleanSupplier stopped)
            throws IOException {
        AdminAnswer.await(client.admin("set policy=" + policy.label() + " buffer-policy=auto"));
        LoadGenerator generator = new LoadGenerator(List.of(client), workload, false, null, stopped);
        LoadStats stats = generator.stats();
        ProgressLine progress = new ProgressLine(err(), () -> policy.label() + ", " + stats.progress());
        try (progress) {
            generator.run(seed, Observer.NONE);
        }
        if (stats.errors() > 0) {
            throw new IOException(stats.errors() + " reads failed; first, " + stats.firstError());
        }
        return stats.scores();
    }
}
