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
    private static final class Slot {
        final JobCopy copy;
        final SplittableRandom random;

        @Nullable
        Worker worker;

        long dueNanos = Durations.NEVER;
        long endedNanos = Durations.NEVER;

        Slot(JobCopy copy, SplittableRandom random) {
            this.copy = copy;
            this.random = random;
        }
    }

    private final List<Slot> slots;
    private final TreeSet<Slot> due = new TreeSet<>(
            Comparator.<Slot>comparingLong(slot -> slot.dueNanos).thenComparingInt(slot -> slot.copy.connection()));
    private final Map<String, Long> ranUntilByClass = new HashMap<>();

    /** Each copy is at the index of its connection. */
    JobTraffic(List<JobCopy> copies, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        slots = copies.stream().map(copy -> new Slot(copy, random.split())).toList();
        startThoseReady();
    }

    private void startThoseReady() {
        Map<String, Long> endsByName = new HashMap<>();
        long wallNanos = 0;
        for (int first = 0;
                first < slots.size();
                first += slots.get(first).copy.job().copies()) {
            Job job = slots.get(first).copy.job();
            if (job.lifetime().stonewall()) {
                wallNanos = endsByName.values().stream().reduce(0L, Math::max);
            }
            long awaitedNanos = job.lifetime()
                    .waitFor()
                    .map(Setting::text)
                    .map(endsByName::get)
                    .orElse(0L);
            for (Slot slot : slots.subList(first, first + job.copies())) {
                start(slot, Math.max(wallNanos, awaitedNanos));
                endsByName.merge(job.name(), slot.endedNanos, Math::max);
            }
            if (wallNanos == Durations.NEVER) {
                return;
            }
        }
    }

    private void start(Slot slot, long earliestNanos) {
        if (slot.worker == null && slot.endedNanos == Durations.NEVER && earliestNanos != Durations.NEVER) {
            Lifetime lifetime = slot.copy.job().lifetime();
            long delayNanos = slot.random.nextLong(lifetime.minDelayNanos(), lifetime.maxDelayNanos() + 1);
            slot.worker = Worker.start(slot.copy, Math.max(earliestNanos, delayNanos), slot.random);
            requeue(slot, slot.worker);
        }
    }

    private void requeue(Slot slot, Worker worker) {
        due.remove(slot);
        slot.dueNanos = worker.dueNanos();
        due.add(slot);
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
        Slot slot = due.first();
        Worker worker = requireNonNull(slot.worker);
        Arrival request = worker.take();
        requeue(slot, worker);
        return request;
    }

    @Override
    public void finished(Arrival request, long nanos) {
        Slot slot = slots.get(request.sender().connection());
        Worker worker = requireNonNull(slot.worker);
        worker.finished(request, nanos);
        requeue(slot, worker);
        if (worker.isOver()) {
            slot.worker = null;
            ranUntilByClass.merge(request.className(), worker.ranUntilNanos(), Math::max);
            slot.endedNanos = Math.max(nanos, worker.ranUntilNanos());
            startThoseReady();
        }
    }

    @Override
    public long ranUntilNanos(String className) {
        return ranUntilByClass.getOrDefault(className, 0L);
    }
}
