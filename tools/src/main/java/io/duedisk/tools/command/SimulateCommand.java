package io.duedisk.tools.command;

import static java.util.Objects.requireNonNull;

import io.duedisk.cli.BaseCommand;
import io.duedisk.cli.Cli;
import io.duedisk.cli.DiskOptions;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.SchedulerOptions;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.text.BadInputException;
import io.duedisk.text.Printable;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.options.WorkloadOptions;
import io.duedisk.tools.report.SweepReport;
import io.duedisk.tools.simulate.Findings;
import io.duedisk.tools.simulate.ResultJson;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.tools.trace.TraceWriter;
import io.duedisk.tools.workload.Arrival;
import io.duedisk.tools.workload.Arrivals;
import io.duedisk.tools.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk simulate}. */
@Command(
        name = "simulate",
        description = {
            "Run the daemon's scheduler in virtual time.",
            "The policy, buffer, threshold and rate options take comma-separated lists, and every combination runs on the same seeds. --policy all compares every policy."
        })
public final class SimulateCommand extends BaseCommand {
    private static final long DEFAULT_REQUESTS = 3000;
    private static final int DEFAULT_SEEDS = 20;
    private static final List<String> SWEPT_KEYS = List.of("policy", "buffer-policy", "buffer-size", "space-threshold");

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "Runs of each combination, from --seed upwards (default: 20; 1 for a trace).")
    private @Nullable Integer seeds;

    @Option(names = "--json", description = "Print an array with one object a combination.")
    private boolean json;

    @Option(names = "--csv", description = "Print one row a combination.")
    private boolean csv;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a self-contained page with plots.")
    private @Nullable Path report;

    @Option(names = "--bound", description = "Add the fewest misses possible for a clairvoyant scheduler (reads only).")
    private boolean bound;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "The results are the same on any number (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    private SchedulerOptions scheduler;

    @Mixin
    private WorkloadOptions workload;

    @Mixin
    private DiskOptions disk;

    @Override
    public Integer call() throws IOException {
        if (json && csv) {
            throw new BadInputException("--json and --csv both go to standard output; give one of them");
        }
        int runs = seeds == null ? (workload.isTrace() ? 1 : DEFAULT_SEEDS) : Cli.count("--seeds", seeds, 1, 100_000);
        Sweep sweep = new Sweep(workload.seed(), runs, Cli.count("--threads", threads, 1, 1024));
        List<Settings> settings = settings();
        DiskModel model = disk.model();
        List<Workload> workloads = workload.prepare(DEFAULT_REQUESTS, err()).apply(model);
        checkBeforeRunning(workloads);
        if (workload.record().isPresent()) {
            record(workloads, workload.record().get());
        }
        List<Scenario> scenarios = workloads.stream()
                .flatMap(load -> settings.stream().map(each -> new Scenario(each, load, workload.dropsLateReads())))
                .toList();
        ProgressLine progress = new ProgressLine(err(), sweep::progress);
        Findings findings;
        try (progress) {
            findings = new Findings(sweep.run(scenarios), bound ? sweep.bounds(workloads) : Map.of());
        }
        print(findings);
        return Cli.OK;
    }

    /** Every combination of the listed values, without those that do not go together. */
    private List<Settings> settings() {
        List<Map<String, String>> combinations = List.of(scheduler.given());
        for (String key : SWEPT_KEYS) {
            combinations = combinations.stream()
                    .flatMap(combination -> expand(combination, key))
                    .toList();
        }
        Set<Settings> accepted = new LinkedHashSet<>();
        Set<String> refusals = new LinkedHashSet<>();
        for (Map<String, String> combination : combinations) {
            try {
                accepted.add(Settings.DEFAULT.with(combination));
            } catch (Settings.ConflictException e) {
                refusals.add(Printable.cause(e));
            }
        }
        if (accepted.isEmpty()) {
            throw new BadInputException(refusals.iterator().next());
        }
        refusals.forEach(refusal -> err().println("skipped: " + refusal));
        return List.copyOf(accepted);
    }

    private static Stream<Map<String, String>> expand(Map<String, String> combination, String key) {
        String list = combination.get(key);
        if (list == null) {
            return Stream.of(combination);
        }
        boolean all = key.equals("policy") && list.equalsIgnoreCase("all");
        return (all ? PolicyKind.labels().stream() : Stream.of(list.split(",", -1))).map(value -> {
            Map<String, String> one = new LinkedHashMap<>(combination);
            one.put(key, value);
            return one;
        });
    }

    private void checkBeforeRunning(List<Workload> workloads) {
        if (bound && workloads.stream().anyMatch(Workload::hasWrites)) {
            throw new BadInputException("--bound is for workloads of reads alone; drop it, or the writes");
        }
        if (report != null
                && (Files.isDirectory(report)
                        || !Files.isDirectory(
                                requireNonNull(report.toAbsolutePath().getParent())))) {
            throw new BadInputException("--report: cannot write " + report + "; name a file in a folder that exists");
        }
        workloads.stream()
                .flatMap(each -> each.overloadWarning().stream())
                .distinct()
                .forEach(err()::println);
    }

    private void record(List<Workload> workloads, Path file) throws IOException {
        if (workloads.size() > 1) {
            throw new BadInputException("--record writes one workload; give one --read-rate and one --write-rate");
        }
        try (TraceWriter writer = new TraceWriter(file)) {
            Arrivals arrivals = workloads.get(0).open(workload.seed());
            for (Arrival arrival = arrivals.next(); arrival != null; arrival = arrivals.next()) {
                writer.write(arrival);
            }
        }
        err().println("recorded the requests of seed " + workload.seed() + " in " + file);
    }

    private void print(Findings findings) throws IOException {
        if (json) {
            out().println(findings.toJson().toPrettyString());
        } else if (csv) {
            ResultJson.writeCsv(findings.toJson(), out());
        } else {
            findings.printTables(out());
        }
        if (report != null) {
            SweepReport.write(findings, report);
            err().println("wrote " + report);
        }
    }
}
