package io.duedisk.workload.job;

import static java.util.Objects.requireNonNull;

import io.duedisk.platform.text.Durations;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.job.file.Job;
import io.duedisk.workload.job.file.Lifetime;
import io.duedisk.workload.job.file.Setting;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One run of a job file: it starts each job when those that it waits for have ended, and merges their requests. */
final class JobTraffic implements Traffic {
    /** One copy of a job, from before its start. */
    private static final class CopyState {
        final JobCopy copy;
        final SplittableRandom random;

        @Nullable
        JobLoop loop;

        long dueNanos = Durations.NEVER;
        long endedNanos = Durations.NEVER;

        CopyState(JobCopy copy, SplittableRandom random) {
            this.copy = copy;
            this.random = random;
        }
    }

    private final List<CopyState> states;
    private final TreeSet<CopyState> due = new TreeSet<>(Comparator.<CopyState>comparingLong(state -> state.dueNanos)
            .thenComparingInt(state -> state.copy.connection()));
    private final Map<String, Long> ranUntilByClass = new HashMap<>();

    /** Each copy is at the index of its connection. */
    JobTraffic(List<JobCopy> copies, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        states =
                copies.stream().map(copy -> new CopyState(copy, random.split())).toList();
        startThoseReady();
    }

    private void startThoseReady() {
        Map<String, Long> endsByName = new HashMap<>();
        long wallNanos = 0;
        for (int first = 0;
                first < states.size();
                first += states.get(first).copy.job().copies()) {
            Job job = states.get(first).copy.job();
            if (job.lifetime().stonewall()) {
                wallNanos = endsByName.values().stream().reduce(0L, Math::max);
            }
            long awaitedNanos = job.lifetime()
                    .waitFor()
                    .map(Setting::text)
                    .map(endsByName::get)
                    .orElse(0L);
            for (CopyState state : states.subList(first, first + job.copies())) {
                start(state, Math.max(wallNanos, awaitedNanos));
                endsByName.merge(job.name(), state.endedNanos, Math::max);
            }
            if (wallNanos == Durations.NEVER) {
                return;
            }
        }
    }

    private void start(CopyState state, long earliestNanos) {
        if (state.loop == null && state.endedNanos == Durations.NEVER && earliestNanos != Durations.NEVER) {
            Lifetime lifetime = state.copy.job().lifetime();
            long delayNanos = state.random.nextLong(lifetime.minDelayNanos(), lifetime.maxDelayNanos() + 1);
            state.loop = JobLoop.start(state.copy, Math.max(earliestNanos, delayNanos), state.random);
            requeue(state, state.loop);
        }
    }

    private void requeue(CopyState state, JobLoop loop) {
        due.remove(state);
        state.dueNanos = loop.dueNanos();
        due.add(state);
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
        CopyState state = due.first();
        JobLoop loop = requireNonNull(state.loop);
        Arrival request = loop.take();
        requeue(state, loop);
        return request;
    }

    @Override
    public void finished(Arrival request, long nanos) {
        CopyState state = states.get(request.sender().connection());
        JobLoop loop = requireNonNull(state.loop);
        loop.finished(request, nanos);
        requeue(state, loop);
        if (loop.isOver()) {
            state.loop = null;
            ranUntilByClass.merge(request.className(), loop.ranUntilNanos(), Math::max);
            state.endedNanos = Math.max(nanos, loop.ranUntilNanos());
            startThoseReady();
        }
    }

    @Override
    public long ranUntilNanos(String className) {
        return ranUntilByClass.getOrDefault(className, 0L);
    }
}
