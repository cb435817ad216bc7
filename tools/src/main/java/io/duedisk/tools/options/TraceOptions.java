package io.duedisk.tools.options;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Sizes;
import io.duedisk.tools.console.ProgressLine;
import io.duedisk.workload.Deadlines;
import io.duedisk.workload.Limit;
import io.duedisk.workload.file.InputFile;
import io.duedisk.workload.trace.Pace;
import io.duedisk.workload.trace.Placement;
import io.duedisk.workload.trace.Trace;
import io.duedisk.workload.trace.TraceLoader;
import io.duedisk.workload.trace.TraceSelection;
import io.duedisk.workload.trace.TraceWorkload;
import io.duedisk.workload.trace.format.OpCodes;
import io.duedisk.workload.trace.format.ReadOptions;
import io.duedisk.workload.trace.format.TableLayout;
import io.duedisk.workload.trace.format.TraceFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say how to read a trace, and how to fit it to the disk. */
public final class TraceOptions {
    private enum Offsets {
        SCALE,
        KEEP
    }

    static final class FormatNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(TraceFormat.values()).map(TraceFormat::label).iterator();
        }
    }

    @Spec(Spec.Target.SELF)
    private CommandSpec own;

    @Option(
            names = "--trace",
            paramLabel = "FILE",
            description = "Replay a trace, plain, compressed or in an archive; - is standard input.")
    private @Nullable Path file;

    @Option(names = "--member", paramLabel = "PATH", description = "The trace to take from an archive of several.")
    private @Nullable String member;

    @Option(
            names = "--trace-format",
            paramLabel = "NAME",
            description = "One of ${COMPLETION-CANDIDATES} (default: detected from the file).",
            completionCandidates = FormatNames.class)
    private @Nullable String format;

    @Option(
            names = "--speed",
            paramLabel = "FACTOR",
            description = "Replay this many times faster; 0.1 is ten times slower.")
    private @Nullable String speed;

    @Option(names = "--rate", paramLabel = "RATE", description = "Replay at this mean number of requests a second.")
    private @Nullable String rate;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "The unit of times in disksim, cloudphysics and columns traces, such as ps, ms or 100ns.")
    private @Nullable String timeUnit;

    @Option(
            names = "--spread",
            negatable = true,
            description =
                    "If times are whole seconds, spread each second's requests evenly (default: yes, except for csv and fio).")
    private @Nullable Boolean spread;

    @Option(
            names = "--device",
            paramLabel = "NAME",
            description = "Replay only this device (default: all, placed one after another on the disk).")
    private @Nullable String device;

    @Option(
            names = "--offsets",
            paramLabel = "HOW",
            description =
                    "scale fits the offsets to the disk, and keep leaves them (default: keep for csv, else scale).")
    private @Nullable Offsets offsets;

    @Option(
            names = "--source-size",
            paramLabel = "SIZE",
            description = "The size of each traced device (default: the highest offset on it).")
    private @Nullable String sourceSize;

    @Option(
            names = "--columns",
            paramLabel = "KEY=COLUMN",
            split = ",",
            description =
                    "For any other CSV: the name or number of offset and length, and perhaps time, op, device, deadline and class.")
    private Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--offset-unit",
            paramLabel = "SIZE",
            description = "With --columns: bytes in a unit of offset (default: 1).")
    private String offsetUnit = "1";

    @Option(
            names = "--length-unit",
            paramLabel = "SIZE",
            description = "With --columns: bytes in a unit of length (default: 1).")
    private String lengthUnit = "1";

    @Option(
            names = "--read-codes",
            paramLabel = "CODE",
            split = ",",
            description = "With --columns: what means a read (default: r, read, Linux's flags and SCSI's opcodes).")
    private List<String> readCodes = new ArrayList<>();

    @Option(
            names = "--write-codes",
            paramLabel = "CODE",
            split = ",",
            description = "With --columns: what means a write (default: w, write, Linux's flags and SCSI's opcodes).")
    private List<String> writeCodes = new ArrayList<>();

    @Option(
            names = "--skip-codes",
            paramLabel = "CODE",
            split = ",",
            description = "With --columns: the ops to leave out, such as that of a trim.")
    private List<String> skipCodes = new ArrayList<>();

    @Option(
            names = "--decimal-mark",
            paramLabel = "MARK",
            description = "'.' or ',', for a file in which 1,234 could be read two ways.")
    private @Nullable Character decimalMark;

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** For a workload that is no trace. */
    void refuseAll() {
        refuseWithout("--trace", own.options().stream());
    }

    Trace read() throws IOException {
        if (speed != null && rate != null) {
            throw new BadInputException("--speed and --rate both set the pace; give one of them");
        }
        if (decimalMark != null && decimalMark != '.' && decimalMark != ',') {
            throw new BadInputException("--decimal-mark must be '.' or ','");
        }
        BigDecimal unitNanos = timeUnit == null ? null : positive("--time-unit", timeUnit, TraceOptions::parseUnit);
        TraceFormat named = format == null ? null : TraceFormat.parse(format);
        ReadOptions options = new ReadOptions(named, unitNanos, layout(unitNanos), decimalMark);
        InputFile input = new InputFile("--trace", file().orElseThrow());
        long fileBytes = input.sizeBytes();
        try (BoundedInputStream in =
                BoundedInputStream.builder().setInputStream(input.open()).get()) {
            ProgressLine progress =
                    new ProgressLine(own.commandLine().getErr(), () -> progress(in.getCount(), fileBytes));
            try (progress) {
                return TraceLoader.load(input.name(), in, options, new TraceSelection(member, device, spread));
            }
        }
    }

    /** Only on a terminal, which is where there is a bar. A pipe has no size to draw one by. */
    private static String progress(long readBytes, long fileBytes) {
        String bar = ProgressLine.bar((double) readBytes / Math.max(readBytes + 1, fileBytes));
        return bar.isEmpty() ? "" : "reading the trace: " + Sizes.format(readBytes) + (fileBytes > 0 ? " " + bar : "");
    }

    private @Nullable TableLayout layout(@Nullable BigDecimal unitNanos) {
        if (columns.isEmpty()) {
            refuseWithout(
                    "--columns",
                    Stream.of("--offset-unit", "--length-unit", "--read-codes", "--write-codes", "--skip-codes")
                            .map(own::findOption));
            return null;
        }
        return TableLayout.given(
                columns,
                unitNanos,
                positive("--offset-unit", offsetUnit, Sizes::parseBytes),
                positive("--length-unit", lengthUnit, Sizes::parseBytes),
                OpCodes.given(readCodes, writeCodes, skipCodes));
    }

    TraceWorkload fit(Trace trace, Mechanics mechanics, Deadlines deadlines, long requests) {
        DiskModel disk = mechanics.layout();
        boolean scale =
                offsets == null ? trace.format() != TraceFormat.CSV || sourceSize != null : offsets == Offsets.SCALE;
        long deviceBytes = sourceSize == null ? 0 : positive("--source-size", sourceSize, Sizes::parseBytes);
        if (sourceSize != null && !scale) {
            own.commandLine().getErr().println("warning: --source-size has no effect with --offsets keep");
        }
        Placement placement = scale ? Placement.scaled(trace, disk, deviceBytes) : Placement.kept(trace, disk);
        Pace pace = rate != null
                ? Pace.atRate(trace, positive("--rate", rate, Numbers::parseRate))
                : Pace.atSpeed(trace, speed == null ? 1 : positive("--speed", speed, Numbers::parseRate));
        return new TraceWorkload(trace, mechanics, placement, pace, deadlines, Limit.ofRequests(requests));
    }

    private void refuseWithout(String needed, Stream<OptionSpec> options) {
        options.filter(option -> !option.originalStringValues().isEmpty()).forEach(given -> {
            throw new BadInputException(given.longestName() + " needs " + needed + pointerFrom(given.longestName()));
        });
    }

    /** These names are natural guesses for other options. */
    private String pointerFrom(String option) {
        boolean simulates = own.commandLine().getCommandSpec().findOption("--disk") != null;
        return switch (option) {
            case "--device" ->
                ", as it picks one of the traced devices"
                        + (simulates
                                ? "; give the drive to simulate with --disk, and make its profile with duedisk measure"
                                : "");
            case "--rate" -> "; for a generated load give --read-rate or --write-rate, and for a job file --scale";
            default -> "";
        };
    }

    /** In nanoseconds, which a duration cannot go below. */
    private static BigDecimal parseUnit(String text) {
        String duration = (text.matches("[0-9.].*") ? text : "1" + text).toLowerCase(Locale.ROOT);
        return duration.endsWith("ps")
                ? BigDecimal.valueOf(Durations.parseNanos(duration.replace("ps", "ns")), 3)
                : BigDecimal.valueOf(Durations.parseNanos(duration));
    }

    private static <N extends Number> N positive(String option, String text, Function<String, N> parser) {
        N value = BadInputException.naming(option, text, parser);
        if (value.doubleValue() == 0) {
            throw new BadInputException(option + " must be above zero");
        }
        return value;
    }
}
