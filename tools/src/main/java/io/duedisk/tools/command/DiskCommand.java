package io.duedisk.tools.command;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.RotatingMechanics;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.platform.text.Sizes;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.options.OutputFiles;
import io.duedisk.tools.report.Charts;
import io.duedisk.tools.report.ValidationReport;
import io.duedisk.tools.validation.Validation;
import io.duedisk.workload.file.InputFile;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code duedisk disk}. */
@Command(
        name = "disk",
        description = "List the preset disks, print a profile to edit, or compare one with a measured trace.",
        footerHeading = "%nExamples:%n",
        footer = {"  duedisk disk nearline-8tb > mine.disk", "  duedisk disk mine.disk --validate mine.trace"})
public final class DiskCommand extends BaseCommand {
    /** Starts the comments that are worked out afresh each time a profile is printed. */
    private static final String DERIVED = "#> ";

    @Parameters(arity = "0..1", paramLabel = "NAME|FILE", description = "A preset or a profile.")
    private @Nullable String disk;

    @Option(
            names = "--validate",
            paramLabel = "TRACE",
            description = "Compare read service times with those measured in a DiskSim validation trace.")
    private @Nullable Path trace;

    @Option(names = "--plot", paramLabel = "FILE.png", description = "With --validate, draw the two distributions.")
    private @Nullable Path plot;

    @Override
    public Integer call() throws IOException {
        if (plot != null && trace == null) {
            throw new BadInputException("--plot needs --validate");
        }
        if (disk == null && trace != null) {
            throw new BadInputException("--validate needs the disk's name or profile too");
        }
        if (disk == null) {
            list();
        } else if (trace == null) {
            print(disk);
        } else {
            validate(disk, trace);
        }
        return Cli.OK;
    }

    private void list() {
        Table table = new Table(2);
        for (String preset : Profiles.PRESETS) {
            table.row(preset, Profiles.load(preset).description().replace(preset + ", ", ""));
        }
        table.print(out());
    }

    private void print(String presetOrFile) {
        String text = Profiles.text(presetOrFile);
        Mechanics mechanics = Profiles.parse(presetOrFile, text);
        text.lines()
                .filter(line -> !line.startsWith(DERIVED))
                .forEach(line -> out().println(Printable.line(line.replaceAll("[\\s\\uFEFF\\u200B\\x1a]", " "))));
        DiskModel layout = mechanics.layout();
        out().println(DERIVED + mechanics.description());
        out().println(DERIVED + layout.sizeBytes() + " bytes, scheduled as " + layout.tracks() + " tracks of "
                + Sizes.format(layout.trackBytes()));
        if (mechanics instanceof RotatingMechanics drive) {
            out().println(DERIVED + "average seek " + millis(drive.averageSeekNanos()) + ", full seek "
                    + millis(drive.fullSeekNanos()));
        }
        if (mechanics.averageNanos() > 0) {
            out().println(DERIVED + Numbers.format(1e9 / (double) mechanics.averageNanos(), 1)
                    + " random 4KiB reads a second at queue depth 1");
        }
    }

    private void validate(String presetOrFile, Path measured) throws IOException {
        Mechanics mechanics = Profiles.load(presetOrFile);
        new OutputFiles()
                .apartFrom(Profiles.inputs(presetOrFile))
                .apartFrom(Map.of("trace", measured))
                .claimPng("--plot", plot);
        InputFile input = new InputFile("--validate", measured);
        ValidationReport report;
        try (InputStream in = input.open()) {
            report = new ValidationReport(
                    mechanics.name(), Validation.replay(mechanics, new TraceText(input.name(), in)));
        }
        report.print(out());
        if (plot != null) {
            Files.write(plot, Charts.png(report.plot()));
        }
    }

    private static String millis(long nanos) {
        return Numbers.format((double) nanos / 1e6, 2) + "ms";
    }
}
