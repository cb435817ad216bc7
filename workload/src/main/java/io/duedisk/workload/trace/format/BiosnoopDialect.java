package io.duedisk.workload.trace.format;

import static java.util.Objects.requireNonNullElse;

import io.duedisk.platform.text.Sizes;
import io.duedisk.workload.trace.format.Column.Field;
import io.duedisk.workload.trace.source.Remarks;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The output of BCC's two biosnoops, tools/biosnoop.py and libbpf-tools/biosnoop.c, with any of their options. */
final class BiosnoopDialect implements Dialect {
    private static final String MILLIS = "-?\\d+(?:[.,]\\d+)?";

    /** The name may have spaces and the disk may be blank. The Python tool prints no space after BYTES. */
    private static final Pattern ROW = Pattern.compile("(?<times>\\S+) (?:(?<comm>.{0,64}?) )?(?<pid>\\d+)"
            + " (?:(?<disk>(?!\\d+ )\\S+) )?(?<t>[A-Za-z]+) (?<sector>-?\\d+) (?<bytes>-?\\d+)(?: ?(?<p>[RS?]))?"
            + "(?: (?<quems>" + MILLIS + "))? (?<latms>" + MILLIS + ")");

    /** The groups of {@link #ROW} that a file with no header is given, in the layout's order. */
    private static final List<String> COLUMNS =
            List.of("times", "comm", "pid", "disk", "t", "sector", "bytes", "quems", "latms");

    /** BYTES of seven digits or more, and a time of 1,000 ms or more that touches it. */
    private static final Pattern TOUCHING = Pattern.compile("(?<= )(\\d{11,26})(?=\\.\\d\\d\\b)");

    static final Pattern TIME_OF_DAY = Pattern.compile("([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d\\.\\d{3}");

    private static final BigDecimal DAY_NANOS = new BigDecimal("86400e9");
    private static final BigDecimal UNSIGNED_WRAP_NANOS = new BigDecimal("18446744073709551616");

    private static final Set<String> NO_DISK = Set.of("", "<unknown>", "unknown");
    private static final Set<String> NO_SECTOR = Set.of("-1", "18446744073709551615");
    private static final Set<String> DISCARDING_PROGRAMS = Set.of("fstrim", "blkdiscard");

    /** Linux sends no larger read unless max_sectors_kb is raised. */
    private static final long LARGEST_USUAL_READ_BYTES = 4 << 20;

    /** 20 GB/s, above any drive's interface. */
    private static final double MOST_BYTES_PER_MILLI = 20e6;

    @Override
    public String columnName(String printed) {
        return printed.equals("timestamp") ? "times" : printed;
    }

    @Override
    public List<String> cells(List<String> words, Separator separator, ColumnMap columns) {
        List<String> header = columns.header();
        boolean nothingToRepair = header.isEmpty() ? words.size() < COLUMNS.size() - 1 : words.size() == header.size();
        if (separator != Separator.SPACES && nothingToRepair) {
            return words;
        }
        String line = TOUCHING.matcher(String.join(" ", words)).replaceFirst(digits -> separate(digits.group()));
        Matcher row = ROW.matcher(line);
        if (!row.matches() || (header.contains("quems") && row.group("quems") == null)) {
            return words;
        }
        List<String> names = header.isEmpty() ? COLUMNS : header;
        return names.stream()
                .map(name -> COLUMNS.contains(name) ? requireNonNullElse(row.group(name), "") : "")
                .toList();
    }

    /** BYTES is whole sectors and a time has no leading zero, so at most one split fits. */
    private static String separate(String digits) {
        for (int at = 7; at <= Math.min(10, digits.length() - 4); at++) {
            if (Long.parseLong(digits.substring(0, at)) % TraceUnits.SECTOR == 0 && digits.charAt(at) != '0') {
                return digits.substring(0, at) + " " + digits.substring(at);
            }
        }
        return digits;
    }

    /** libbpf's tool counts, unsigned, from the first row that it prints; with -t it prints the time of day. */
    @Override
    public BigDecimal endNanos(
            String cell, BigDecimal previousNanos, Function<String, BigDecimal> parser, Remarks remarks) {
        if (!TIME_OF_DAY.matcher(cell).matches()) {
            BigDecimal nanos = parser.apply(cell);
            return nanos.add(DAY_NANOS).compareTo(UNSIGNED_WRAP_NANOS) > 0
                    ? nanos.subtract(UNSIGNED_WRAP_NANOS)
                    : nanos;
        }
        remarks.warn("with -t, biosnoop gives the time at which it printed a row, which lags the completion;"
                + " capture without -t for exact arrivals");
        BigDecimal nanos = BigDecimal.valueOf(LocalTime.parse(cell).toNanoOfDay());
        BigDecimal days = previousNanos
                .subtract(nanos)
                .divide(DAY_NANOS, 0, RoundingMode.HALF_UP)
                .max(BigDecimal.ZERO);
        return nanos.add(days.multiply(DAY_NANOS));
    }

    @Override
    public Optional<String> reasonToSkip(List<String> cells, ColumnMap columns, boolean write, Remarks remarks) {
        String process = columns.cell(Field.PROCESS, cells);
        if (NO_SECTOR.contains(columns.cell(Field.OFFSET, cells))) {
            return Optional.of(Remarks.OTHER_COMMANDS);
        }
        if (NO_DISK.contains(columns.device(cells).toLowerCase(Locale.ROOT))) {
            if (process.equals("?")) {
                remarks.warn("biosnoop missed the start of some requests, and gives no disk or sector for them;"
                        + " they were left out, so the real load was higher");
                return Optional.of("requests whose start was missed");
            }
            remarks.warn("biosnoop could not name the disk of some requests; they count as one more device");
        }
        if (columns.cell(Field.QUEUED, cells).isEmpty()) {
            remarks.note("there is no QUE(ms), so a request arrives when Linux sent it to the drive;"
                    + " run biosnoop with -Q to include its wait in the scheduler");
        }
        // libbpf's tool, which has three decimals, marks a discard with D.
        String latency = columns.cell(Field.LATENCY, cells);
        boolean marksDiscards = latency.length() - Math.max(latency.indexOf('.'), latency.indexOf(',')) == 4;
        long bytes = NumberParser.roughly(columns.cell(Field.LENGTH, cells));
        return write || marksDiscards ? Optional.empty() : asDiscard(process, bytes, latency, remarks);
    }

    /** The Python tool prints R for whatever is not a write, so a discard can only be inferred. */
    private static Optional<String> asDiscard(String process, long bytes, String latency, Remarks remarks) {
        boolean tooFast = bytes >= 1 << 20
                && latency.matches(MILLIS)
                && bytes > MOST_BYTES_PER_MILLI * Double.parseDouble(latency.replace(',', '.'));
        remarks.note("this biosnoop prints a discard as a read, so a small one may pass for a read; ftrace marks them");
        if (DISCARDING_PROGRAMS.contains(process) || bytes > Sizes.LARGEST_REQUEST_BYTES || tooFast) {
            remarks.warn("took the reads of fstrim and blkdiscard, and those over 32MiB or 20 GB/s, for discards");
            return Optional.of("discards shown as reads");
        }
        if (bytes > LARGEST_USUAL_READ_BYTES) {
            remarks.warn("the reads over 4MiB may be discards, but they were replayed as reads");
        }
        return Optional.empty();
    }
}
