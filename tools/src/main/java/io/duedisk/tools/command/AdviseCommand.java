package io.duedisk.tools.command;

import io.duedisk.drive.Mechanics;
import io.duedisk.drive.cli.DiskOptions;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.cli.GroupedHelp;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.advise.Advice;
import io.duedisk.tools.advise.AdviceJson;
import io.duedisk.tools.advise.AdviceReport;
import io.duedisk.tools.advise.Advisor;
import io.duedisk.tools.advise.Caveats;
import io.duedisk.tools.advise.CheckJob;
import io.duedisk.tools.capacity.Comparison;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.options.OutputFiles;
import io.duedisk.tools.options.SearchOptions;
import io.duedisk.tools.options.SweepOptions;
import io.duedisk.tools.options.WorkloadOptions;
import io.duedisk.tools.report.Charts;
import io.duedisk.tools.report.ShellCommands;
import io.duedisk.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code duedisk advise}. */
@Command(
        name = "advise",
        resourceBundle = "io.duedisk.tools.command.advise",
        description = {
            "Say what to set on Linux for a drive and a workload.",
            "It simulates schedulers, queue depths, I/O priorities and the write cache, and prints the lines for the best. It changes nothing itself."
        },
        footer = {
            "  duedisk advise --disk nearline-8tb --job examples/films.fio --by jobs --floor scrub=20MB/s",
            "  duedisk advise --disk nearline-22tb --trace my.trace --deadline 100ms --report advice.html",
            "  duedisk advise --disk nearline-8tb --deadline 100ms --drive sdb --fio-job check.fio"
        })
public final class AdviseCommand extends BaseCommand {
    @Mixin(name = "Search")
    private SearchOptions search;

    @Mixin(name = "Disk")
    private DiskOptions disk;

    @Mixin(name = "Workload")
    private WorkloadOptions workload;

    @Mixin
    private SweepOptions sweep;

    @Option(
            names = "--drive",
            paramLabel = "NAME",
            description =
                    "The drive's name in the lines that are printed, such as sdb. It is never opened (default: sdX).")
    private String drive = "sdX";

    @Option(
            names = "--fio-job",
            paramLabel = "FILE",
            description = "Also write a read-only fio job that runs the advised load, with the latencies to expect.")
    private @Nullable Path fioJob;

    @Option(
            names = "--fio-overwrites",
            paramLabel = "PATH",
            description =
                    "Keep the writes in that job, and aim it at this device or file. Running it destroys the data there.")
    private @Nullable String overwrites;

    @Option(names = "--plot", paramLabel = "FILE.png", description = "Also draw misses against load, as in the report.")
    private @Nullable Path plot;

    @Mixin
    GroupedHelp groupedHelp;

    @Override
    public Integer call() throws IOException {
        int threads = sweep.threads();
        checkOptions();
        List<String> notes = new ArrayList<>();
        Consumer<String> toStandardError = err()::println;
        Consumer<String> note = toStandardError.andThen(notes::add);
        Mechanics mechanics = disk.mechanics();
        List<Workload> workloads = workload.prepareForSearch(note).apply(mechanics);
        Comparison.Options options = new Comparison.Options(
                search.target(workloads.get(0), note),
                workload.dropsLateReads(),
                workload.seed(),
                sweep.seeds(),
                plot != null || sweep.report().isPresent());
        List<ScalableLoad> loads = search.loads(workloads);
        if (loads.size() > 1) {
            throw new BadInputException("advice is for one mix of reads and writes; give one rate of each");
        }
        if (!mechanics.hasAngle()) {
            note.accept("warning: the disk " + mechanics.name()
                    + " is no model of a modern drive, so this advice is not for one; name yours with --disk,"
                    + " a preset or a profile from 'duedisk measure'. --drive only fills in the printed lines");
        }
        disk.firmwareNote().ifPresent(note);
        loads.get(0).variation().caveats().forEach(note);
        Advisor advisor = new Advisor(loads.get(0), options);
        publish(ProgressLine.during(err(), advisor::progress, () -> advisor.run(threads)), notes);
        return Cli.OK;
    }

    private void checkOptions() throws IOException {
        OutputFiles outputs = new OutputFiles().apartFrom(workload.inputs()).apartFrom(disk.inputs());
        sweep.check(outputs);
        outputs.claim("--fio-job", fioJob);
        outputs.claimPng("--plot", plot);
        drive = drive.replaceFirst("^/dev/", "");
        if (!drive.matches("sd[a-zX]{1,4}")) {
            throw new BadInputException("--drive: " + Printable.quote(drive)
                    + " is not the name of a whole SATA or SAS drive, such as sdb. It only fills in the printed lines;"
                    + " give the drive to simulate, a preset or a profile, with --disk");
        } else if (overwrites != null && fioJob == null) {
            throw new BadInputException("--fio-overwrites needs --fio-job");
        } else if (overwrites != null && !overwrites.matches("/[\\w./:+@-]+")) {
            throw new BadInputException("--fio-overwrites: " + Printable.quote(overwrites)
                    + " is not an absolute path of letters, digits and . / : + @ - _");
        } else if (workload.dropsLateReads()) {
            throw new BadInputException("Linux drops no late read, so advise takes no --on-miss drop");
        }
    }

    private void publish(Advice advice, List<String> workloadNotes) throws IOException {
        AdviceReport report = new AdviceReport(advice, drive, ShellCommands.of(spec));
        if (sweep.wantsData()) {
            sweep.printData(new AdviceJson(advice, drive, ShellCommands.of(spec)).rows(), out());
            report.conclusion().forEach(err()::println);
            new Caveats(advice).warnings().forEach(err()::println);
        } else {
            report.print(out());
        }
        if (sweep.report().isPresent()) {
            // A page is passed around, so its job never writes.
            report.write(sweep.report().get(), workloadNotes, checkJob(advice, Optional.empty()));
            err().println("wrote " + sweep.report().get());
        }
        if (plot != null) {
            Files.write(plot, Charts.png(report.plot()));
            err().println("wrote " + plot);
        }
        if (fioJob != null) {
            writeJob(fioJob, checkJob(advice, Optional.ofNullable(overwrites)));
        } else if (!sweep.wantsData()) {
            out().println(
                            "To check it on the real drive, --fio-job FILE writes a fio job, with the latencies to expect.");
        }
    }

    private List<String> checkJob(Advice advice, Optional<String> writeTarget) throws IOException {
        return new CheckJob(advice, drive, writeTarget).lines(workload.seed(), sweep.threads());
    }

    private void writeJob(Path file, List<String> lines) throws IOException {
        if (lines.isEmpty()) {
            err().println(
                            "warning: " + file
                                    + " was not written: either Linux carries no load, or the load that was raised only writes, and its check needs --fio-overwrites");
        } else {
            Files.write(file, lines);
            err().println("wrote " + file + "; its first lines say how to run it, and what to expect");
        }
    }
}
