package io.duedisk.tools.command;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.tools.capacity.Comparison;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.capacity.Target;
import io.duedisk.tools.options.OutputFiles;
import io.duedisk.tools.options.SearchOptions;
import io.duedisk.tools.options.SweepOptions;
import io.duedisk.tools.options.WorkloadOptions;
import io.duedisk.tools.report.Charts;
import io.duedisk.tools.report.Plot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that searches for capacities. Its resource bundle rewords the shared options whose meaning differs there. */
abstract class SearchCommand extends BaseCommand {
    @Mixin(name = "Search")
    private SearchOptions search;

    @Mixin(name = "Disk")
    DiskOptions disk;

    @Mixin(name = "Workload")
    WorkloadOptions workload;

    @Mixin
    SweepOptions sweep;

    @Option(names = "--plot", paramLabel = "FILE.png", description = "Also draw misses against load, as in the report.")
    @Nullable
    Path plot;

    @Mixin
    GroupedHelp groupedHelp;

    /** What the user has been told about the workload, which a report repeats. */
    final List<String> notes = new ArrayList<>();

    final void note(String line) {
        err().println(line);
        notes.add(line);
    }

    /** Before any work is done. */
    final OutputFiles checkOutputs() throws IOException {
        OutputFiles outputs = new OutputFiles().apartFrom(workload.inputs()).apartFrom(disk.inputs());
        sweep.check(outputs);
        outputs.claimPng("--plot", plot);
        return outputs;
    }

    /** One for each mix of reads and writes. */
    final List<ScalableLoad> loads() throws IOException {
        Mechanics mechanics = disk.mechanics();
        return search.loads(workload.prepareForSearch(this::note).apply(mechanics));
    }

    final Comparison.Options optionsFor(ScalableLoad load) {
        Target target = search.target(load.workload(), this::note);
        boolean plots = plot != null || sweep.wantsReport();
        return new Comparison.Options(target, workload.dropsLateReads(), workload.seed(), sweep.seeds(), plots);
    }

    /** If one was asked for. */
    final void writePlot(Supplier<Plot> content) throws IOException {
        if (plot != null) {
            Files.write(plot, Charts.png(content.get()));
            err().println("wrote " + plot);
        }
    }
}
