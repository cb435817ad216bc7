package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Backlog;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.job.file.Lifetime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a job file: it starts and stops the jobs, and merges their requests. */
final class JobTraffic implements Traffic {
    /** Each is at the index of its connection. */
    private final List<JobCopy> copies = new ArrayList<>();

    private final TreeSet<JobCopy> due = new TreeSet<>(
            Comparator.<JobCopy>comparingLong(copy -> copy.dueNanos).thenComparingInt(copy -> copy.connection));
    private final boolean jobsAffectEachOther;

    private final Backlog backlog = new Backlog();
    private final BitSet measured = new BitSet();
    private long lastSentNanos;

    JobTraffic(List<PlacedJob> jobs, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int group = 0;
        for (PlacedJob job : jobs) {
            group += job.job().lifetime().newGroup() ? 1 : 0;
            for (int index = 0; index < job.copies(); index++) {
                copies.add(new JobCopy(job, index, copies.size(), group, random.split()));
            }
        }
        jobsAffectEachOther = copies.stream()
                .anyMatch(copy -> copy.lifetime.waitsForOthers() || copy.lifetime.stops() != Lifetime.Stops.NOTHING);
        planStarts();
    }

    private void planStarts() {
        long[] starts = StartOrder.plan(copies, lastSentNanos);
        for (JobCopy copy : copies) {
            copy.startAt(starts[copy.connection]);
            requeue(copy);
        }
    }

    private void requeue(JobCopy copy) {
        due.remove(copy);
        copy.dueNanos = copy.loop == null ? Durations.NEVER : copy.loop.dueNanos();
        due.add(copy);
    }

    @Override
    public long dueNanos() {
        return due.first().dueNanos;
    }

    @Override
    public @Nullable Arrival next() {
        if (dueNanos() == Durations.NEVER) {
            return null;
        }
        JobCopy copy = due.first();
        Arrival request = requireNonNull(copy.loop).take();
        lastSentNanos = copy.dueNanos;
        copy.hasSent = true;
        requeue(copy);
        backlog.sent(request);
        return request;
    }

    @Override
    public void finished(Arrival request, long nanos) {
        JobCopy copy = copies.get(request.sender().connection());
        backlog.finished(request);
        if (nanos >= request.sender().scoredFromNanos()) {
            measured.set(copy.connection);
        }
        JobLoop loop = requireNonNull(copy.loop);
        loop.finished(request, nanos);
        requeue(copy);
        if (loop.isOver()) {
            end(copy, nanos);
            if (jobsAffectEachOther) {
                stopOthers(copy);
                planStarts();
            }
        }
    }

    private void end(JobCopy copy, long nanos) {
        copy.endedNanos = Math.max(nanos, requireNonNull(copy.loop).ranUntilNanos());
    }

    private void stopOthers(JobCopy ended) {
        long nanos = ended.endedNanos;
        for (JobCopy other : copies) {
            boolean stopped = switch (ended.lifetime.stops()) {
                case NOTHING -> false;
                case ITS_GROUP -> other.group == ended.group;
                case THOSE_RUNNING -> other.startNanos < nanos;
                case ALL -> true;
            };
            JobLoop loop = other.loop;
            if (stopped && nanos < Math.min(other.stopNanos, other.endedNanos)) {
                other.stopNanos = nanos;
                if (loop != null && other.startNanos < nanos) {
                    loop.stopAt(nanos);
                    if (loop.isOver()) {
                        end(other, nanos);
                    }
                }
            }
        }
    }

    @Override
    public long ranUntilNanos(String className) {
        return copies.stream()
                .filter(copy -> copy.placed.job().classes().contains(className))
                .mapToLong(copy -> copy.loop != null && copy.loop.isOver() ? copy.loop.ranUntilNanos() : 0)
                .max()
                .orElse(0);
    }

    @Override
    public List<String> notes() {
        Stream<String> overloads = backlog.notes()
                .map(note -> note + "; fio would slow down to its iodepth, as a job with no rate does here");
        return Stream.concat(copies.stream().flatMap(copy -> noteOn(copy).stream()), overloads)
                .distinct()
                .toList();
    }

    private Optional<String> noteOn(JobCopy copy) {
        String job = Printable.line(copy.placed.job().name()) + ": "
                + (copy.placed.copies() == 1 ? "the job" : "a copy of the job");
        if (!copy.hasSent) {
            return Optional.of(job + " never started, because "
                    + (copy.stopNanos == Durations.NEVER ? "the run ended first" : "exitall stopped it first"));
        } else if (!measured.get(copy.connection) && copy.lifetime.rampNanos() > 0) {
            return Optional.of(job + " ended within its ramp of " + Durations.format(copy.lifetime.rampNanos())
                    + "; lower ramp_time, or let it run longer");
        }
        return Optional.empty();
    }
}
