package io.duedisk.workload.job.file;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * When a job starts and stops.
 *
 * @param minDelayNanos from the start of the whole run; each copy draws its own delay, up to {@code maxDelayNanos}
 * @param runtimeNanos after the ramp; zero for no limit
 * @param timeBased whether it goes round its region until the runtime is up
 * @param stonewall whether it, and the jobs after it, wait until no job is running
 * @param waitFor the line that names other jobs to wait for
 * @param newGroup whether it opens a group, as a stonewall also does
 * @param stops the jobs that its end stops: {@code exitall}
 */
public record Lifetime(
        long minDelayNanos,
        long maxDelayNanos,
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

    static Lifetime of(Section job, Consumer<String> warnings) {
        List<Long> delays = job.get(
                "startdelay",
                text -> FioUnits.range(text).stream()
                        .map(Lifetime::seconds)
                        .sorted()
                        .toList(),
                List.of(0L, 0L));
        long runtimeNanos = job.get("runtime", Lifetime::seconds, 0L);
        if (job.isOn("time_based") && runtimeNanos == 0) {
            warnings.accept(job.lineOf("time_based").remark("as in fio, this has no effect without a runtime"));
        }
        return new Lifetime(
                delays.get(0),
                delays.get(1),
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
        return job.find("exitall").isPresent() ? what : Stops.NOTHING;
    }

    private static long seconds(String text) {
        return FioUnits.nanos(text, TimeUnit.SECONDS);
    }

    public boolean waitsForOthers() {
        return stonewall || waitFor.isPresent();
    }

    /** With a runtime that ends it this long after its start, unless it would end sooner. */
    public Lifetime endingWithin(long nanos) {
        return new Lifetime(
                minDelayNanos,
                maxDelayNanos,
                rampNanos,
                Math.min(nanos, spanNanos()) - rampNanos,
                timeBased,
                stonewall,
                waitFor,
                newGroup,
                stops);
    }

    /** From a copy's start until its time is up; {@link Long#MAX_VALUE} if it has no runtime. */
    public long spanNanos() {
        return runtimeNanos == 0 ? Long.MAX_VALUE : rampNanos + runtimeNanos;
    }
}
