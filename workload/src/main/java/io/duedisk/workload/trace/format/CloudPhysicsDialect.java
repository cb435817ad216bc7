package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.source.Remarks;
import java.math.BigDecimal;
import java.util.Optional;

/** The set's times count microseconds from a host's start, and some copies of it have them cut to seconds. */
final class CloudPhysicsDialect implements Dialect {
    /** As seconds, three centuries of uptime. */
    private static final double MOST_SECONDS = 1e10;

    /** As seconds, a request a quarter of an hour. */
    private static final double MOST_GAP_SECONDS = 900;

    @Override
    public Optional<BigDecimal> guessTimeUnit(TimeSample times, Remarks remarks) {
        if (times.fractional() && times.latest() <= MOST_SECONDS) {
            return Optional.of(TraceUnits.SECOND);
        }
        boolean micros = times.latest() > MOST_SECONDS || times.meanGap() > MOST_GAP_SECONDS;
        remarks.note("assumed that times are in " + (micros ? "us" : "s") + "; if not, give --time-unit s or us");
        return Optional.of(micros ? TraceUnits.MICROSECOND : TraceUnits.SECOND);
    }
}
