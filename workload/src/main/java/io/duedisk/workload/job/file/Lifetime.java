package io.duedisk.workload.job.file;

import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * When a job starts and stops.
 *
 * @param delayNanos from the start of the whole run; each copy draws its own
 * @param runtimeNanos after the ramp; zero for no limit
 * @param timeBased whether it goes round its region until the runtime is up
 * @param stonewall whether it, and the jobs after it, wait until no job is running
 * @param waitFor the line that names other jobs to wait for
 * @param newGroup whether it opens a group, as a stonewall also does
 * @param stops the jobs that its end stops: {@code exitall}
 */
public record Lifetime(
        Range delayNanos,
        long rampNanos,
        long runtimeNanos,
        boolean timeBased,
        boolean stonewall,
        Optional<Setting> waitFor,
        boolean newGroup,
        Stops stops) {

    /** fio's {@code exit_what}. */
    public enum Stops {
        NOTHING,
        ITS_GROUP,
        THOSE_RUNNING,
        ALL
    }

    static Lifetime of(Section job) {
        Range delayNanos = job.get("startdelay", text -> Range.parse(text, Lifetime::seconds), new Range(0, 0));
        long runtimeNanos = job.get("runtime", Lifetime::seconds, 0L);
        if (job.isOn("time_based") && runtimeNanos == 0) {
            job.warn("time_based", "as in fio, this has no effect without a runtime");
        }
        return new Lifetime(
                delayNanos,
                job.get("ramp_time", Lifetime::seconds, 0L),
                runtimeNanos,
                job.isOn("time_based") && runtimeNanos > 0,
                job.isOn("stonewall"),
                job.find("wait_for"),
                job.isOn("stonewall") || job.isOn("new_group"),
                stops(job));
    }

    private static Stops stops(Section job) {
        Stops what = switch (job.choice("exit_what", "group", "stonewall", "all")) {
            case "group" -> Stops.ITS_GROUP;
            case "stonewall" -> Stops.THOSE_RUNNING;
            default -> Stops.ALL;
        };
        // fio reads exitall=0 as exitall.
        return job.has("exitall") ? what : Stops.NOTHING;
    }

    private static long seconds(String text) {
        return FioNumbers.nanos(text, TimeUnit.SECONDS);
    }

    public boolean waitsForOthers() {
        return stonewall || waitFor.isPresent();
    }

    /** With a runtime that ends it this long after its start, unless it would end sooner. */
    public Lifetime endingWithin(long nanos) {
        long runtime = Math.min(nanos, spanNanos()) - rampNanos;
        return new Lifetime(delayNanos, rampNanos, runtime, timeBased, stonewall, waitFor, newGroup, stops);
    }

    /** From a copy's start until its time is up; {@link Long#MAX_VALUE} if it has no runtime. */
    public long spanNanos() {
        return runtimeNanos == 0 ? Long.MAX_VALUE : rampNanos + runtimeNanos;
    }
}
