package io.duedisk.workload.trace.format;

import io.duedisk.workload.trace.source.Remarks;
import java.math.BigDecimal;

/** The set's times count microseconds from a host's start, and some copies of it have them cut to seconds. */
final class CloudPhysicsUnits implements UnitRule {
    /** As seconds, three centuries of uptime. */
    private static final double MOST_SECONDS = 1e10;

    /** As seconds, a request a quarter of an hour. */
    private static final double MOST_GAP_SECONDS = 900;

    @Override
    public Units usual() {
        return new Units(Units.SECOND, Units.SECTOR, Units.BYTE);
    }

    @Override
    public Units choose(DetectedTable table, TimeSample times, ReadOptions options, Remarks remarks) {
        if (options.timeUnitNanos() != null) {
            return usual().withTime(options.timeUnitNanos());
        }
        if (times.fractional() && times.latest() <= MOST_SECONDS) {
            return usual();
        }
        BigDecimal unit =
                times.latest() > MOST_SECONDS || times.meanGap() > MOST_GAP_SECONDS ? Units.MICROSECOND : Units.SECOND;
        remarks.note("assumed that times are in " + Units.timeName(unit) + "; if not, give --time-unit s or us");
        return usual().withTime(unit);
    }
}
