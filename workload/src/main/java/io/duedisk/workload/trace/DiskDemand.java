package io.duedisk.workload.trace;

import io.duedisk.disk.DiskModel;
import io.duedisk.drive.DriveState;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Timing;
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
 * @param inOrderNanos if they are served as they come, each from the disk
 * @param leastNanos if none had to seek, which no order can beat
 */
record DiskDemand(long requests, long spanNanos, long inOrderNanos, long leastNanos) {
    /** As in the scheduler, a request is one access for each track that it touches. */
    static DiskDemand of(Arrivals arrivals, Mechanics mechanics) {
        DiskModel layout = mechanics.layout();
        DriveState state = mechanics.restingAt(0);
        long requests = 0;
        long lastArrivalNanos = 0;
        long freeNanos = 0;
        long inOrderNanos = 0;
        long leastNanos = 0;
        for (Arrival arrival = arrivals.next(); arrival != null; arrival = arrivals.next()) {
            requests++;
            lastArrivalNanos = arrival.timeNanos();
            long end = arrival.offset() + arrival.length();
            for (long offset = arrival.offset(); offset < end; ) {
                int length = layout.bytesOnTrack(offset, end);
                Timing timing =
                        mechanics.access(state, Math.max(freeNanos, lastArrivalNanos), arrival.write(), offset, length);
                state = timing.state();
                freeNanos = timing.endNanos();
                inOrderNanos += timing.serviceNanos();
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
        return "in arrival order it needs " + Trace.seconds(inOrderNanos) + " of the disk's time"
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
                                + " times even without seeks, which is beyond any policy; "
                        : ", so its queue grows unless the policy saves that much; ")
                + advice);
    }

    private String sustainableRate() {
        return new BigDecimal((double) requests * 1e9 / (double) inOrderNanos, new MathContext(2, RoundingMode.DOWN))
                .stripTrailingZeros()
                .toPlainString();
    }
}
