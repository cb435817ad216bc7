package io.duedisk.workload.trace.format;

import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The registry of trace formats. */
@SuppressWarnings("ImmutableEnumChecker") // A recogniser has no state.
public enum TraceFormat {
    CSV(TableLayouts.OWN),
    FIO(FioLogReader.Waits.SINCE_START::recognise, FioLogReader.EXPECTATION),
    FIO_RELATIVE(FioLogReader.Waits.SINCE_LAST::recognise, FioLogReader.EXPECTATION),
    BLKPARSE(BlkparseReader::recognise, "events in blkparse's default output"),
    FTRACE(FtraceReader::recognise, "block events as ftrace, trace-cmd report or perf script prints them"),
    BIOSNOOP(TableLayouts.BIOSNOOP),
    IOSNOOP(TableLayouts.IOSNOOP),
    MSR(TableLayouts.MSR),
    SPC(TableLayouts.SPC),
    DISKSIM(TableLayouts.DISKSIM),
    DISKSIM_BYTES(TableLayouts.DISKSIM_BYTES),
    DISKSIM_VALIDATE(TableLayouts.DISKSIM_VALIDATE),
    ALIBABA(TableLayouts.ALIBABA),
    TENCENT(TableLayouts.TENCENT),
    SYSTOR(TableLayouts.SYSTOR),
    FIU(TableLayouts.FIU),
    CLOUDPHYSICS(TableLayouts.CLOUDPHYSICS),
    COLUMNS(TableReader::recogniseColumns, "the columns that --columns names");

    private static final Map<String, String> ALIASES =
            Map.of("mqsim", "disksim", "iolog", "fio", "perf", "ftrace", "vscsi", "cloudphysics");

    private interface Recogniser {
        Optional<FormatEvidence> recognise(FirstLines preview, ReadOptions options);
    }

    private final Recogniser recogniser;
    private final String expectation;

    TraceFormat(TableLayout layout) {
        this((preview, options) -> TableReader.recognise(layout, preview, options), layout.describe());
    }

    TraceFormat(Recogniser recogniser, String expectation) {
        this.recogniser = recogniser;
        this.expectation = expectation;
    }

    public static TraceFormat parse(String name) {
        String given = name.toLowerCase(Locale.ROOT);
        return Stream.of(values())
                .filter(format -> format.label().equals(ALIASES.getOrDefault(given, given)))
                .findAny()
                .orElseThrow(
                        () -> new BadInputException("unknown trace format " + Printable.quote(name) + "; choose one of "
                                + Stream.of(values()).map(TraceFormat::label).collect(joining(", "))));
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether files in this format differ in their unit of time, without saying so. */
    boolean takesTimeUnit() {
        return this == DISKSIM || this == DISKSIM_BYTES || this == CLOUDPHYSICS || this == COLUMNS;
    }

    /** Whether its times are an exact schedule, rather than clock readings that may have been rounded. */
    public boolean hasExactTimes() {
        return this == CSV || this == FIO || this == FIO_RELATIVE;
    }

    Optional<FormatEvidence> recognise(FirstLines preview, ReadOptions options) {
        return recogniser.recognise(preview, options);
    }

    /** What {@link #recognise} looks for. */
    String expectation() {
        return expectation;
    }
}
