package io.duedisk.tools.simulate;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Firmware;
import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import java.util.IntSummaryStatistics;
import java.util.Optional;

/**
 * A write cache starts a run empty, and takes a burst at several times the rate that the drive sustains. A short run would
 * report that burst as what the drive can do.
 *
 * @param writes how many the cache takes before it is full; zero if that cannot flatter this load
 */
public record CacheBurst(double writes) {
    /** A run should fill the cache this many times, within {@link #LONGEST_RUN} requests. */
    private static final int FILLS = 10;

    private static final long LONGEST_RUN = 60_000;

    /** A cache that takes more than this share of a run's writes earns a warning. */
    private static final double TOLERATED_SHARE = 1.0 / 3;

    /** Writes that would keep the drive busy for less than this share of the time are written out as they come. */
    private static final double LIGHT = 0.125;

    private static final int SAMPLE = 1000;

    /** A closed loop fills the cache within seconds, so only writes that have a rate count. */
    public static CacheBurst of(Workload workload, Settings settings) {
        if (!settings.modeOn(workload.mechanics()).writeCache()
                || workload.writeRate() * (double) workload.mechanics().averageNanos() / 1e9 < LIGHT) {
            return new CacheBurst(0);
        }
        IntSummaryStatistics sizes = new IntSummaryStatistics();
        Traffic traffic = workload.open(0).limit(SAMPLE, Long.MAX_VALUE);
        while (traffic.dueNanos() != Durations.NEVER) {
            Arrival request = requireNonNull(traffic.next());
            if (request.write() && request.sender().paced()) {
                sizes.accept(request.length());
            }
        }
        Firmware.Cache cache = workload.mechanics().firmware().cache();
        return new CacheBurst(Math.min(cache.extents(), (double) cache.bytes() / sizes.getAverage()));
    }

    public long requestsToOutlast(Workload workload) {
        return writes == 0 ? 0 : (long) Math.min(LONGEST_RUN, FILLS * writes * workload.rate() / workload.writeRate());
    }

    Optional<String> warning(long writesInRun) {
        return Optional.of(
                        "warning: the drive's write cache starts empty and holds about " + Math.round(writes)
                                + " writes, over a third of a run's, so the drive may sustain less; lengthen the run with --requests, or the job's runtime")
                .filter(any -> writes > TOLERATED_SHARE * (double) writesInRun);
    }
}
