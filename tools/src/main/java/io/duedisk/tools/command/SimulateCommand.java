package io.duedisk.tools.command;

import io.duedisk.daemon.settings.SchedulerOptions;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.options.OutputFiles;
import io.duedisk.tools.options.RunFiles;
import io.duedisk.tools.options.SweepOptions;
import io.duedisk.tools.options.WorkloadOptions;
import io.duedisk.tools.report.SweepReport;
import io.duedisk.tools.simulate.Bound;
import io.duedisk.tools.simulate.ResultJson;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.SettingsLists;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.tools.simulate.SweepResults;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk simulate}. */
@Command(
        name = "simulate",
        description = {
            "Run the daemon's scheduler in virtual time.",
            "The policy and rate options take comma-separated lists, and every combination runs on the same seeds. --policy all compares every policy."
        },
        footer = {
            "  duedisk simulate --policy all --read-rate 22,30,36,40 --report report.html",
            "  duedisk simulate --read-rate 20 --request-size 64KiB --deadline 30ms..120ms --log requests.csv",
            "  duedisk simulate --disk nearline-8tb --job examples/video.fio --policy mq-deadline,lookahead"
        })
public final class SimulateCommand extends BaseCommand {
    private static final long DEFAULT_REQUESTS = 3000;
    private static final int DEFAULT_SEEDS = 20;

    @Mixin
    private SweepOptions options;

    @Option(names = "--bound", description = "Add the fewest misses possible for a clairvoyant scheduler (reads only).")
    private boolean bound;

    @Mixin(name = "Disk")
    private DiskOptions disk;

    @Mixin(name = "Workload")
    private WorkloadOptions workload;

    @Mixin(name = "Policy")
    private SchedulerOptions scheduler;

    @Mixin
    private RunFiles files;

    @Mixin
    GroupedHelp groupedHelp;

    @Override
    public Integer call() throws IOException {
        OutputFiles outputs = new OutputFiles().apartFrom(workload.inputs()).apartFrom(disk.inputs());
        options.check(outputs);
        files.claim(outputs);
        int runs = options.seeds().orElse(workload.isGenerated() && !files.hasLog() ? DEFAULT_SEEDS : 1);
        Sweep sweep = new Sweep(workload.seed(), runs, options.threads());

        Mechanics mechanics = disk.mechanics();

        List<Workload> workloads =
                workload.prepare(DEFAULT_REQUESTS, err()::println).apply(mechanics);
        List<Settings> settings = SettingsLists.expand(
                scheduler.given(), Settings.DEFAULT.policy().label(), workloads.get(0), err()::println);
        if (bound) {
            workloads.forEach(Bound::checkApplies);
        }
        workloads.stream()
                .flatMap(each -> each.overloadWarning().stream())
                .distinct()
                .forEach(err()::println);
        if (settings.stream().anyMatch(each -> !each.modeOn(mechanics).isPlain())) {
            disk.firmwareNote().ifPresent(err()::println);
        }
        List<Scenario> scenarios = workloads.stream()
                .flatMap(load -> settings.stream().map(each -> new Scenario(each, load, workload.dropsLateReads())))
                .toList();
        files.checkSweep(workloads, settings.size(), runs);
        ProgressLine progress = new ProgressLine(err(), sweep::progress);
        SweepResults swept;
        try (progress;
                RunFiles.Writers writers = files.open(workloads.get(0))) {
            swept = new SweepResults(sweep.run(scenarios, writers), bound ? sweep.bounds(workloads) : Map.of());
        }
        files.record()
                .ifPresent(file -> err().println("recorded the requests of seed " + workload.seed() + " in " + file));
        SweepReport report = new SweepReport(swept);
        options.print(report::print, () -> ResultJson.of(swept), report::warnings);
        options.writeReport(report::write);
        return Cli.OK;
    }
}
