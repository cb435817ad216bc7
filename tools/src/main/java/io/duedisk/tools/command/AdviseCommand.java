package io.duedisk.tools.command;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.advise.Advice;
import io.duedisk.tools.advise.AdviceJson;
import io.duedisk.tools.advise.AdviceReport;
import io.duedisk.tools.advise.Advisor;
import io.duedisk.tools.advise.Caveats;
import io.duedisk.tools.advise.CheckJob;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.report.ShellCommands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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
public final class AdviseCommand extends SearchCommand {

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

    @Override
    public Integer call() throws IOException {
        checkOutputs().claim("--fio-job", fioJob);
        checkOptions();
        List<ScalableLoad> loads = loads();
        if (loads.size() > 1) {
            throw new BadInputException("advice is for one mix of reads and writes; give one rate of each");
        }
        ScalableLoad load = loads.get(0);
        Advisor advisor = new Advisor(load, optionsFor(load));
        Mechanics mechanics = load.workload().mechanics();
        if (!mechanics.hasAngle()) {
            note("warning: the disk " + mechanics.name()
                    + " is no model of a modern drive, so this advice is not for one; name yours with --disk,"
                    + " a preset or a profile from 'duedisk measure'. --drive only fills in the printed lines");
        }
        disk.firmwareNote().ifPresent(this::note);
        load.variation().caveats().forEach(this::note);
        publish(ProgressLine.during(err(), advisor::progress, () -> advisor.run(sweep.threads())));
        return Cli.OK;
    }

    private void checkOptions() {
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

    private void publish(Advice advice) throws IOException {
        ShellCommands commands = ShellCommands.of(spec);
        AdviceReport report = new AdviceReport(advice, drive, commands);
        Stream<String> remarks = Stream.concat(report.conclusion().stream(), new Caveats(advice).warnings().stream());
        sweep.print(report::print, new AdviceJson(advice, drive, commands)::rows, remarks::toList);
        // A page is passed around, so its job never writes.
        sweep.writeReport(file -> report.write(file, notes, checkJob(advice, Optional.empty())));
        writePlot(report::plot);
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
