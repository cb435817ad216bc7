package io.duedisk.tools.command;

import io.duedisk.daemon.settings.SchedulerOptions;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.tools.capacity.Comparison;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.options.OutputFiles;
import io.duedisk.tools.options.SearchOptions;
import io.duedisk.tools.options.SweepOptions;
import io.duedisk.tools.options.WorkloadOptions;
import io.duedisk.tools.report.CapacityJson;
import io.duedisk.tools.report.CapacityReport;
import io.duedisk.tools.report.Charts;
import io.duedisk.tools.report.Conclusion;
import io.duedisk.tools.report.ShellCommands;
import io.duedisk.tools.simulate.SettingsLists;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk capacity}. Its resource bundle rewords the shared options whose meaning differs here. */
@Command(
        name = "capacity",
        resourceBundle = "io.duedisk.tools.command.capacity",
        description = {
            "Find the most load that each policy carries with its deadlines met.",
            "It raises a generated load, a trace, or a job file's rates, jobs or depth, in simulation. Every policy option takes a comma-separated list, and each combination is searched on the same seeds."
        },
        footer = {
            "  duedisk capacity --disk nearline-8tb --deadline 100ms --miss 1%%",
            "  duedisk capacity --disk nearline-8tb --job examples/video.fio --report capacity.html",
            "  duedisk capacity --disk nearline-8tb --job examples/video.fio --by jobs --floor backup=20MB/s",
            "  duedisk capacity --trace my.trace --deadline 50ms --policy lookahead,satf --ageing 0,20ms,50ms"
        })
public final class CapacityCommand extends BaseCommand {
    @Mixin(name = "Search")
    private SearchOptions search;

    @Mixin(name = "Disk")
    private DiskOptions disk;

    @Mixin(name = "Workload")
    private WorkloadOptions workload;

    @Mixin(name = "Policy")
    private SchedulerOptions scheduler;

    @Mixin
    private SweepOptions sweep;

    @Option(names = "--plot", paramLabel = "FILE.png", description = "Also draw misses against load, as in the report.")
    private @Nullable Path plot;

    @Mixin
    GroupedHelp groupedHelp;

    @Override
    public Integer call() throws IOException {
        int threads = sweep.threads();
        OutputFiles outputs = new OutputFiles().apartFrom(workload.inputs()).apartFrom(disk.inputs());
        sweep.check(outputs);
        outputs.claimPng("--plot", plot);
        List<String> notes = new ArrayList<>();
        Consumer<String> toStandardError = err()::println;
        Consumer<String> note = toStandardError.andThen(notes::add);
        List<Workload> workloads = workload.prepareForSearch(note).apply(disk.mechanics());
        List<Settings> settings = SettingsLists.expand(scheduler.given(), "all", workloads.get(0), note);
        Comparison.Options options = new Comparison.Options(
                search.target(workloads.get(0), note),
                workload.dropsLateReads(),
                workload.seed(),
                sweep.seeds(),
                plot != null || sweep.report().isPresent());
        List<ScalableLoad> loads = search.loads(workloads);
        if (plot != null && loads.size() > 1) {
            throw new BadInputException("--plot draws one mix of reads and writes; --report has a plot for each");
        }
        // The baseline always uses the drive's queue.
        disk.firmwareNote().ifPresent(note);
        Comparison comparison = new Comparison(options, loads, settings);
        publish(ProgressLine.during(err(), comparison::progress, () -> comparison.run(threads)), notes);
        return Cli.OK;
    }

    private void publish(List<Ranking> rankings, List<String> workloadNotes) throws IOException {
        CapacityReport report = new CapacityReport(rankings, ShellCommands.of(spec));
        if (sweep.wantsData()) {
            sweep.printData(CapacityJson.of(rankings), out());
            rankings.forEach(ranking -> new Conclusion(ranking).sentences().forEach(err()::println));
        } else {
            report.print(out());
        }
        if (sweep.report().isPresent()) {
            report.write(sweep.report().get(), workloadNotes);
            err().println("wrote " + sweep.report().get());
        }
        if (plot != null) {
            Files.write(plot, Charts.png(CapacityReport.plot(rankings.get(0))));
            err().println("wrote " + plot);
        }
    }
}
