package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.format.Column.Field;
import io.duedisk.workload.trace.source.Remarks;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.LongPredicate;

/**
 * DiskSim's five columns were taken up by other tools, in other units, and no file says which. DiskSim has fractional
 * milliseconds and sectors; MQSim has whole nanoseconds, microseconds or picoseconds; replayers have bytes.
 */
enum DiskSimDialect implements Dialect {
    SECTORS,
    BYTES;

    /** As nanoseconds, a mean gap below this would be five million requests a second. */
    private static final double LEAST_GAP_NANOS = 200;

    /** And one above this would be an almost idle disk. */
    private static final double MOST_GAP_NANOS = 10e9;

    /** As sectors this would be 2 MiB, more than Linux sends at once by default; as bytes it is a page. */
    private static final long PAGE = 4096;

    @Override
    public boolean suits(Table table) {
        boolean bytes = couldBeBytes(table) && shareOfLengths(table, length -> length >= PAGE) >= 0.25;
        return bytes == (this == BYTES);
    }

    /** Sizes in bytes are whole sectors, and few sizes in sectors are multiples of 512. */
    private static boolean couldBeBytes(Table table) {
        return shareOfLengths(table, length -> length % TraceUnits.SECTOR == 0) >= 0.9
                || shareOfLengths(table, length -> length >= PAGE) >= 0.5;
    }

    private static double shareOfLengths(Table table, LongPredicate test) {
        return table.sample(Field.LENGTH).stream()
                .mapToLong(NumberParser::roughly)
                .mapToInt(value -> test.test(value) ? 1 : 0)
                .average()
                .orElse(0);
    }

    @Override
    public void remarkOn(Table table, ReadOptions options, Remarks remarks) {
        if (options.format() == null && couldBeBytes(table)) {
            remarks.warn(
                    this == BYTES
                            ? "took offsets and lengths for bytes; if they are sectors, and the requests 512 times as"
                                    + " large, give --trace-format disksim"
                            : "took offsets and lengths for sectors, but the lengths could be bytes; if they are, give"
                                    + " --trace-format disksim-bytes");
        }
    }

    @Override
    public Optional<BigDecimal> guessTimeUnit(TimeSample times, Remarks remarks) {
        BigDecimal unit = timeUnit(times);
        remarks.note("assumed that times are in " + TraceUnits.timeName(unit) + ", as "
                + (unit.compareTo(TraceUnits.MILLISECOND) == 0 ? "in DiskSim" : "MQSim's may be")
                + "; if not, give --time-unit ms, us, ns or ps");
        return Optional.of(unit);
    }

    private static BigDecimal timeUnit(TimeSample times) {
        if (times.fractional() || (times.meanGap() > 0 && times.meanGap() < LEAST_GAP_NANOS)) {
            return TraceUnits.MILLISECOND;
        }
        return times.meanGap() > MOST_GAP_NANOS ? TraceUnits.PICOSECOND : TraceUnits.NANOSECOND;
    }

    @Override
    public Optional<String> contradiction(TraceRow row, TraceUnits guessed, ReadOptions options) {
        if (options.timeUnitNanos() == null
                && guessed.timeNanos().compareTo(TraceUnits.MILLISECOND) != 0
                && row.timeNanos().scale() > guessed.timeNanos().scale()) {
            return Optional.of("the times above are whole, and this one is not; say their unit with --time-unit");
        }
        if (options.format() == null && row.length() < TraceUnits.SECTOR) {
            return Optional.of("the lengths above look like bytes, and this one like sectors; choose with"
                    + " --trace-format disksim-bytes or disksim");
        }
        return Optional.empty();
    }
}
