package io.duedisk.tools.command;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Capacities;
import io.duedisk.drive.Firmware;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profile;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.RandomReads;
import io.duedisk.drive.RotatingMechanics;
import io.duedisk.platform.cli.BaseCommand;
import io.duedisk.platform.cli.Cli;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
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
import java.util.stream.IntStream;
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
        Profile profile = read(presetOrFile, text);
        text.lines()
                .filter(line -> !line.startsWith(DERIVED))
                .forEach(line -> out().println(Printable.line(line.replaceAll("[\\s\\uFEFF\\u200B\\x1a]", " "))));
        Mechanics mechanics = profile.mechanics();
        DiskModel layout = mechanics.layout();
        derived(mechanics.description());
        derived(layout.sizeBytes() + " bytes, scheduled as " + layout.tracks() + " tracks of "
                + Sizes.format(layout.trackBytes()));
        if (mechanics.averageNanos() > 0) {
            derived(Numbers.format(1e9 / (double) mechanics.averageNanos(), 1)
                    + " random 4KiB reads a second at queue depth 1");
        }
        if (mechanics instanceof RotatingMechanics drive) {
            describe(drive);
        }
        if (!profile.firmwareDefaults().isEmpty()) {
            derived("assumed, because the profile does not say:");
            profile.firmwareDefaults().forEach(line -> derived("  " + line));
        }
    }

    private void describe(RotatingMechanics drive) {
        Firmware firmware = drive.firmware();
        IntStream.of(4, 16, 32)
                .filter(depth -> depth <= firmware.queueDepth())
                .forEach(depth ->
                        derived(Numbers.format(RandomReads.perSecond(drive, depth), 0) + " at queue depth " + depth));
        derived("average seek " + millis(drive.averageSeekNanos()) + ", full seek " + millis(drive.fullSeekNanos()));
        derived("a queue of " + firmware.queueDepth() + (firmware.ncqPriority() ? ", with" : ", without")
                + " NCQ priority, "
                + (firmware.durationLimits()
                        ? "with duration limits from " + Durations.format(firmware.leastLimitNanos())
                        : "without duration limits"));
        derived(
                firmware.writeCacheBytes() == 0
                        ? "no write cache"
                        : "a write cache of " + Capacities.format(firmware.writeCacheBytes()) + ", "
                                + (firmware.writeCache() ? "on" : "off") + " as shipped; a flush "
                                + (firmware.cache().logsFlushes() ? "logs the new writes" : "writes it out"));
    }

    private void derived(String line) {
        out().println(DERIVED + line);
    }

    private Profile read(String presetOrFile, String text) {
        Profile profile = Profiles.read(presetOrFile, text);
        profile.doubts().forEach(doubt -> err().println("warning: " + doubt));
        return profile;
    }

    private void validate(String presetOrFile, Path measured) throws IOException {
        Mechanics mechanics = read(presetOrFile, Profiles.text(presetOrFile)).mechanics();
        new OutputFiles()
                .apartFrom(Profiles.inputs(presetOrFile))
                .apartFrom(Map.of("trace", measured))
                .claimPng("--plot", plot);
        InputFile input = new InputFile("--validate", measured);
        ValidationReport report;
        try (InputStream in = input.open()) {
            TraceText text = new TraceText(input.name(), in);
            report = new ValidationReport(mechanics.name(), Validation.replay(mechanics, text));
            text.remarks().lines().forEach(err()::println);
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
