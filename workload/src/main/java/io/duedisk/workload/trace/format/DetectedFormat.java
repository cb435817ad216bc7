package io.duedisk.workload.trace.format;

import static java.util.stream.Collectors.joining;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.source.TraceText;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The format that a file is in. Every format is tried on its first lines: a header decides, and without one, the format
 * that explains the most lines. On a tie, the user has to choose.
 *
 * @param convincing whether it explains most lines; false for a README that only quotes a header
 */
public record DetectedFormat(TraceFormat format, TraceReader reader, boolean convincing) {
    private static final Comparator<FormatEvidence> BY_EVIDENCE =
            Comparator.comparing(FormatEvidence::declared).thenComparingInt(FormatEvidence::lines);

    /** The logs of fio and of block events are not tables, but a spreadsheet may have made one of them. */
    private static final Pattern RESEPARATED_LOG = Pattern.compile("^fio[,;|]version|\\d[,;|]\\+[,;|]\\d");

    private static final Pattern BPFTRACE_HEADER =
            Pattern.compile("^TIME\\(ms\\) +(DISK( ID)? +)?COMM +PID +LAT\\(ms\\)");

    public static DetectedFormat of(TraceText text, ReadOptions options) throws IOException {
        FirstLines preview = new FirstLines(text);
        Map<TraceFormat, FormatEvidence> candidates = new EnumMap<>(TraceFormat.class);
        for (TraceFormat format :
                options.format() == null ? List.of(TraceFormat.values()) : List.of(options.format())) {
            format.recognise(preview, options).ifPresent(candidate -> candidates.put(format, candidate));
        }
        if (options.format() == null) {
            refuseFioMeasurements(preview, candidates);
        }
        if (candidates.isEmpty()) {
            throw unrecognised(preview, options);
        }
        FormatEvidence best = Collections.max(candidates.values(), BY_EVIDENCE);
        List<TraceFormat> tied = candidates.keySet().stream()
                .filter(format -> BY_EVIDENCE.compare(candidates.get(format), best) == 0)
                .toList();
        if (tied.size() > 1 && !best.declared()) {
            throw new BadInputException(
                    text.name() + " could be in more than one format; choose with " + describeChoices(tied));
        }
        TraceFormat format = tied.get(0);
        if (options.timeUnitNanos() != null && !format.takesTimeUnit()) {
            throw new BadInputException(text.name() + " is a " + format.label()
                    + " trace, whose unit of time is fixed; use --speed, not --time-unit");
        }
        return new DetectedFormat(format, best.reader().get(), 2 * best.lines() >= preview.count(line -> true));
    }

    /** They lie beside fio's iologs and have five numbers a row, but they are not requests. */
    private static void refuseFioMeasurements(FirstLines preview, Map<TraceFormat, FormatEvidence> candidates) {
        Table.find(TableLayouts.FIO_MEASUREMENTS, preview, true)
                .filter(log -> candidates.values().stream()
                        .noneMatch(other -> other.declared() || other.lines() > log.fittingLines()))
                .ifPresent(log -> {
                    throw new BadInputException(preview.text.name()
                            + " looks like a latency, bandwidth or IOPS log of fio, which is not a trace;"
                            + " have fio record one with --write_iolog. If it was made with log_offset=1, give --columns"
                            + " time=1,op=3,length=4,offset=5 --time-unit ms --read-codes 0 --write-codes 1"
                            + (candidates.isEmpty()
                                    ? ""
                                    : ". If it is no such log, give " + describeChoices(candidates.keySet())));
                });
    }

    private static BadInputException unrecognised(FirstLines preview, ReadOptions options) {
        TraceText text = preview.text;
        List<String> lines = preview.lines;
        int first = (int) lines.stream().takeWhile(String::isEmpty).count();
        if (first == lines.size()) {
            return new BadInputException(text.name() + " holds no requests");
        }
        String found = "found " + Printable.quote(lines.get(first));
        if (preview.count(BPFTRACE_HEADER.asPredicate()) > 0) {
            return new BadInputException(
                    text.name() + " is from bpftrace's biosnoop.bt, which prints no sectors, sizes or"
                            + " directions to replay; capture with BCC's biosnoop -Q, or with ftrace");
        }
        if (preview.count(RESEPARATED_LOG.asPredicate()) > 0) {
            return text.error(
                    first + 1L,
                    found + "; this log's spaces were changed to another separator, so give it as its tool printed it");
        }
        if (options.format() != null) {
            return text.error(
                    first + 1L, found + ", expected " + options.format().expectation());
        }
        List<TraceFormat> nearMisses = Stream.of(TraceFormat.values())
                .filter(format -> format.recognise(preview, new ReadOptions(format, null, null, null))
                        .filter(candidate -> 2 * candidate.lines() > preview.count(line -> true))
                        .isPresent())
                .toList();
        return text.error(
                first + 1L,
                found + ", which is in no known format; our own has " + TraceFormat.CSV.expectation()
                        + ", and --columns describes any other"
                        + (nearMisses.isEmpty() ? "" : ". Its columns would also fit " + describeChoices(nearMisses)));
    }

    private static String describeChoices(Collection<TraceFormat> formats) {
        return formats.stream()
                .map(format -> "--trace-format " + format.label() + " (" + format.expectation() + ")")
                .collect(joining(" or "));
    }
}
