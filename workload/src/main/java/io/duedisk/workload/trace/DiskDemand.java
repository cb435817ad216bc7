package io.duedisk.workload.trace;

import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Arrivals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;

/**
 * The disk time that some requests need, against the time over which they arrive.
 *
 * @param inOrderNanos if they are served one at a time as they come, with no write buffer or write cache
 * @param leastNanos if none had to seek, which no order or cache can beat
 */
record DiskDemand(long requests, long spanNanos, long inOrderNanos, long leastNanos) {
    static DiskDemand of(Arrivals arrivals, Mechanics mechanics) {
        SerialDrive drive = new SerialDrive(mechanics);
        long requests = 0;
        long lastArrivalNanos = 0;
        long inOrderNanos = 0;
        long leastNanos = 0;
        for (Arrival arrival = arrivals.next(); arrival != null; arrival = arrivals.next()) {
            requests++;
            lastArrivalNanos = arrival.timeNanos();
            inOrderNanos += drive.serve(lastArrivalNanos, arrival.write(), arrival.offset(), arrival.length());
            long end = arrival.offset() + arrival.length();
            for (long offset = arrival.offset(); offset < end; ) {
                int length = mechanics.layout().bytesOnTrack(offset, end);
                leastNanos += mechanics.leastNanos(0, length);
                offset += length;
            }
        }
        return new DiskDemand(requests, lastArrivalNanos, inOrderNanos, leastNanos);
    }

    /** Each request has a gap after it, the last one too, or two requests would seem twice the load that they are. */
    private double utilisation(long neededNanos) {
        return (double) neededNanos / (double) requests / ((double) spanNanos / (double) (requests - 1));
    }

    String describe() {
        return "one at a time in arrival order, with no write cache, it needs " + Trace.seconds(inOrderNanos)
                + " of the disk's time"
                + (spanNanos == 0
                        ? ""
                        : ", a utilisation of " + Numbers.format(100 * utilisation(inOrderNanos), 0) + "%");
    }

    Optional<String> warning() {
        if (requests < 2 || inOrderNanos == 0 || (spanNanos > 0 && utilisation(inOrderNanos) <= 1)) {
            return Optional.empty();
        }
        String advice = "at --rate " + sustainableRate()
                + " or lower, it keeps up in arrival order, and 'duedisk capacity' finds the most that each policy carries";
        if (spanNanos == 0) {
            return Optional.of(
                    "warning: every request arrives at the same instant; --rate would spread them evenly, and "
                            + advice);
        }
        return Optional.of("warning: the trace asks " + Numbers.format(utilisation(inOrderNanos), 2)
                + " times what the disk can do in arrival order"
                + (utilisation(leastNanos) > 1
                        ? ", and " + Numbers.format(utilisation(leastNanos), 2)
                                + " times even without seeks; unless requests merge, that is beyond any policy; "
                        : ", so its queue grows unless the policy, or the drive's own queue and write cache, save that much; ")
                + advice);
    }

    private String sustainableRate() {
        return new BigDecimal((double) requests * 1e9 / (double) inOrderNanos, new MathContext(2, RoundingMode.DOWN))
                .stripTrailingZeros()
                .toPlainString();
    }
}
