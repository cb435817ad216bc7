package io.duedisk.tools.trace;

import static java.util.stream.Collectors.joining;

import io.duedisk.text.BadInputException;
import io.duedisk.text.Printable;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The registry of trace formats, in the order in which they are tried. */
public enum TraceFormat {
    CSV,
    FIO,
    BLKPARSE,
    MSR,
    SPC,
    DISKSIM,
    COLUMNS;

    public static TraceFormat parse(String name) {
        String wanted =
                name.toLowerCase(Locale.ROOT).replace("mqsim", "disksim").replace("iolog", "fio");
        return Stream.of(values())
                .filter(format -> format.label().equals(wanted))
                .findAny()
                .orElseThrow(
                        () -> new BadInputException("unknown trace format " + Printable.quote(name) + "; choose one of "
                                + Stream.of(values()).map(TraceFormat::label).collect(joining(", "))));
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A reader for the text, if its first lines are in this format. */
    Optional<TraceReader> recognise(TraceText text, Hints hints) throws IOException {
        return switch (this) {
            case FIO -> FioLogReader.recognise(text);
            case BLKPARSE -> BlkparseReader.recognise(text);
            case CSV -> TableReader.recognise(text, Layout.OWN, hints);
            case MSR -> TableReader.recognise(text, Layout.MSR, hints);
            case SPC -> TableReader.recognise(text, Layout.SPC, hints);
            case DISKSIM -> DiskSimReader.recognise(text, hints);
            case COLUMNS ->
                hints.columns() == null ? Optional.empty() : TableReader.recognise(text, hints.columns(), hints);
        };
    }

    /** What {@link #recognise} looks for. */
    String expectation() {
        return switch (this) {
            case CSV -> "a header with time_ms, op, offset and length";
            case FIO -> "the line 'fio version 2 iolog' or 'fio version 3 iolog'";
            case BLKPARSE -> "events in blkparse's default output";
            case MSR -> "rows of timestamp, host, disk, Read or Write, offset, size and response time";
            case SPC -> "rows of ASU, LBA, size, R or W, and timestamp";
            case DISKSIM -> "rows of time, device, sector, sectors, and 1 or 0";
            case COLUMNS -> "the columns that --columns names";
        };
    }
}
