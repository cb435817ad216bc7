package io.duedisk.tools.command;

import io.duedisk.daemon.settings.SchedulerOptions;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.tools.capacity.Comparison;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.report.CapacityJson;
import io.duedisk.tools.report.CapacityPlot;
import io.duedisk.tools.report.CapacityReport;
import io.duedisk.tools.report.ShellCommands;
import io.duedisk.tools.simulate.SettingsLists;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code duedisk capacity}. */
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
public final class CapacityCommand extends SearchCommand {
    @Mixin(name = "Policy")
    private SchedulerOptions scheduler;

    @Override
    public Integer call() throws IOException {
        checkOutputs();
        List<ScalableLoad> loads = loads();
        if (plot != null && loads.size() > 1) {
            throw new BadInputException("--plot draws one mix of reads and writes; --report has a plot for each");
        }
        List<Settings> settings =
                SettingsLists.expand(scheduler.given(), "all", loads.get(0).workload(), this::note);
        Comparison comparison = new Comparison(optionsFor(loads.get(0)), loads, settings);
        // The baseline always uses the drive's queue.
        disk.firmwareNote().ifPresent(this::note);
        List<Ranking> rankings =
                ProgressLine.during(err(), comparison::progress, () -> comparison.run(sweep.threads()));

        CapacityReport report = new CapacityReport(rankings, ShellCommands.of(spec));
        sweep.print(report::print, () -> CapacityJson.of(rankings), report::conclusions);
        sweep.writeReport(file -> report.write(file, notes));
        writePlot(() -> CapacityPlot.of(rankings.get(0)));
        return Cli.OK;
    }
}
