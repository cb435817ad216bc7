package io.duedisk.tools.command;

import io.duedisk.drive.Capacities;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.tools.measure.FioRun;
import io.duedisk.tools.measure.FittedProfile;
import io.duedisk.tools.measure.Measurements;
import io.duedisk.tools.measure.MeasuringJob;
import io.duedisk.tools.measure.StartingPoint;
import io.duedisk.tools.measure.Target;
import io.duedisk.tools.options.OutputFiles;
import io.duedisk.tools.report.Charts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code duedisk measure}. */
@Command(
        name = "measure",
        description = "Read your hard drive with fio for three minutes, and write its profile for --disk.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  duedisk measure /dev/sdb --out mine.disk",
            "  duedisk measure --print-job > measure.fio",
            "  duedisk measure --from drive.json --out mine.disk"
        })
public final class MeasureCommand extends BaseCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "TARGET",
            description = "An idle block device, a file, or nbd://HOST:PORT. It is only read.")
    private @Nullable String target;

    @Option(names = "--out", paramLabel = "FILE", description = "Where to write the profile.")
    private @Nullable Path out;

    @Option(names = "--print-job", description = "Print the fio job, to run on another machine.")
    private boolean printJob;

    @Option(
            names = "--from",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Fit fio's JSON results: those of that job, or of your own random reads.")
    private List<Path> from = List.of();

    @Option(
            names = "--disk",
            paramLabel = "NAME|FILE",
            description = "The profile that fills in what the results leave open (default: a typical drive).")
    private @Nullable String disk;

    @Option(
            names = "--capacity",
            paramLabel = "SIZE",
            description = "With --from, the drive's capacity, such as 4TB, where the results do not give it.")
    private @Nullable String capacity;

    @Option(names = "--rpm", paramLabel = "N", description = "Its speed, where the results do not show it.")
    private @Nullable Integer rpm;

    @Option(
            names = "--plot",
            paramLabel = "FILE.png",
            description = "Where to draw measured against modelled (default: the profile's name and .png).")
    private @Nullable Path plot;

    @Option(names = "--save", paramLabel = "FILE", description = "Keep fio's results, to fit again with --from.")
    private @Nullable Path save;

    @Option(names = "--fio", paramLabel = "PROGRAM", description = "The fio to run (default: fio).")
    private String fio = "fio";

    @Override
    public Integer call() throws IOException {
        if (printJob) {
            refuse("--print-job", "--from", "--out", "--disk", "--capacity", "--rpm", "--plot", "--save", "--fio");
            out().print(MeasuringJob.portable(target != null && Target.isNbd(target)));
            return Cli.OK;
        }
        if ((target == null) == from.isEmpty()) {
            throw new BadInputException("give one of a drive to measure, --from with fio's results, or --print-job");
        }
        if (out == null) {
            throw new BadInputException("--out is missing; name the profile to write, as in --out mine.disk");
        }
        Path picture = plot != null ? plot : Path.of(out + ".png");
        claim(out, picture);
        StartingPoint start = new StartingPoint(
                disk,
                givenCapacity(),
                rpm == null ? OptionalInt.empty() : OptionalInt.of(Cli.count("--rpm", rpm, 3000, 20_000)));
        Measurements measurements = target == null ? read(start) : measure(target);
        FittedProfile profile =
                ProgressLine.during(err(), () -> "fitting the model", () -> new FittedProfile(measurements, start));
        Files.writeString(out, profile.text(origin()));
        profile.report().table().print(out());
        out().println();
        profile.printSummary(out());
        out().flush();
        profile.warnings().forEach(warning -> err().println("warning: " + warning));
        out().println("wrote " + out + "; use it as --disk " + out);
        draw(profile, picture);
        return Cli.OK;
    }

    private void refuse(String mode, String... options) {
        Stream.of(options).filter(this::given).findFirst().ifPresent(option -> {
            throw new BadInputException(option + " does not go with " + mode);
        });
    }

    /** Before three minutes are spent. A slip such as {@code --out /dev/sdb} must not write to a drive. */
    private void claim(Path profile, Path picture) throws IOException {
        OutputFiles files = new OutputFiles().apartFrom(disk == null ? Map.of() : Profiles.inputs(disk));
        from.forEach(file -> files.apartFrom(Map.of("results in " + file, file)));
        if (target != null && !Target.isNbd(target)) {
            files.apartFrom(Map.of("drive that is to be measured", Path.of(target)));
        }
        files.claim("--out", profile);
        files.claimPng("--plot", picture);
        files.claim("--save", save);
        for (Path file : save == null ? List.of(profile) : List.of(profile, save)) {
            boolean exists = Files.exists(file);
            if ((exists && !Files.isRegularFile(file))
                    || !Files.isWritable(exists ? file : file.toAbsolutePath().resolveSibling("."))) {
                throw new BadInputException("cannot write " + file + "; name an ordinary file that you may write");
            }
        }
    }

    private OptionalLong givenCapacity() {
        return capacity == null
                ? OptionalLong.empty()
                : OptionalLong.of(BadInputException.naming(
                        "--capacity", capacity.toLowerCase(Locale.ROOT), Capacities::parseBytes));
    }

    private Measurements read(StartingPoint start) throws IOException {
        refuse("--from", "--save", "--fio");
        return Measurements.read(from, start);
    }

    private Measurements measure(String name) throws IOException {
        refuse("a drive to measure", "--capacity");
        FioRun run = new FioRun(fio, Target.open(name));
        ProgressLine progress = new ProgressLine(err(), run::progress);
        try (progress) {
            return run.measure();
        } finally {
            if (save != null && !run.output().isEmpty()) {
                Files.writeString(save, run.output());
            }
        }
    }

    private String origin() {
        if (target != null) {
            return target;
        }
        return "fio's results in " + from.get(0).getFileName()
                + (from.size() > 1 ? " and " + (from.size() - 1) + " more" : "");
    }

    /** A server may have no fonts, and the plot is a failure only if it was asked for. */
    private void draw(FittedProfile profile, Path picture) throws IOException {
        try {
            Files.write(picture, Charts.png(profile.report().plot()));
            out().println("drew " + picture);
        } catch (IOException e) {
            if (plot != null) {
                throw e;
            }
            err().println("note: there is no plot: " + Printable.cause(e));
        }
    }
}
