package io.duedisk.tools.simulate;

import io.duedisk.disk.DiskModel;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Arrivals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The fewest misses possible for a scheduler that knows every arrival, may idle, and skips the reads that it cannot
 * meet. As for a policy, the head moves only to serve a read that has arrived.
 *
 * <p>A dynamic program sweeps over the arrivals, keeping every partial schedule that no other beats. It is exact unless
 * deadlines are so loose that it has to discard some, or a read spans tracks; the outcome says which.
 */
final class Clairvoyant {
    record Outcome(long reads, long missed, boolean exact) {}

    /** Reads that are open at once, as the bits of a long. */
    private static final int SLOTS = Long.SIZE;

    /** Schedules kept, besides one idle on each track, while the search is exact; and in all, once it is not. */
    private static final int EXACT_WIDTH = 4096;

    private static final int INEXACT_WIDTH = 64;

    private record Job(int firstTrack, int lastTrack, long deadlineNanos) {}

    /** A partial schedule; {@code open} has a bit for each read that has arrived, is unserved, and can still be met. */
    private record Plan(int head, long freeNanos, long open, long served) {
        boolean beats(Plan other) {
            return served >= other.served && freeNanos <= other.freeNanos && (other.open & ~open) == 0;
        }
    }

    private final DiskModel disk;
    private final Job[] jobs = new Job[SLOTS];
    private Map<Integer, List<Plan>> plansByHead = new HashMap<>();
    private int planCount;
    private long reads;
    private boolean exact = true;

    private Clairvoyant(DiskModel disk) {
        this.disk = disk;
        keep(new Plan(0, 0, 0, 0));
    }

    static Outcome solve(DiskModel disk, Arrivals arrivals) {
        Clairvoyant search = new Clairvoyant(disk);
        for (Arrival arrival = arrivals.next(); arrival != null; arrival = arrivals.next()) {
            if (arrival.hasDeadline()) {
                search.extendUntil(arrival.timeNanos());
                search.admit(arrival);
            }
        }
        search.extendUntil(Long.MAX_VALUE);
        long missed = search.reads
                - search.plans().stream().mapToLong(Plan::served).max().orElseThrow();
        return new Outcome(search.reads, missed, search.exact || missed == 0);
    }

    /** Every plan has either started something before now, or has waited until now. */
    private void admit(Arrival read) {
        int slot = (int) (reads++ % SLOTS);
        long bit = 1L << slot;
        List<Plan> before = plans();
        exact &= before.stream()
                .noneMatch(plan -> (plan.open & bit) != 0 && jobs[slot].deadlineNanos >= read.timeNanos());
        jobs[slot] = new Job(
                disk.trackOf(read.offset()),
                disk.trackOf(read.offset() + read.length() - 1),
                read.timeNanos() + read.budgetNanos());
        exact &= jobs[slot].firstTrack == jobs[slot].lastTrack;
        clear();
        for (Plan plan : before) {
            keep(plan(plan.head, Math.max(plan.freeNanos, read.timeNanos()), plan.open | bit, plan.served));
        }
    }

    /** Adds every way of serving open reads that starts the last of them before {@code nanos}. */
    private void extendUntil(long nanos) {
        for (List<Plan> frontier = plans(); !frontier.isEmpty(); ) {
            List<Plan> extended = new ArrayList<>();
            for (Plan plan : frontier) {
                for (long rest = plan.freeNanos < nanos ? plan.open : 0; rest != 0; rest &= rest - 1) {
                    Job job = jobs[Long.numberOfTrailingZeros(rest)];
                    Plan next = plan(
                            job.lastTrack,
                            finishNanos(job, plan.head, plan.freeNanos),
                            plan.open & ~Long.lowestOneBit(rest),
                            plan.served + 1);
                    if (keep(next)) {
                        extended.add(next);
                    }
                }
            }
            narrow();
            extended.removeIf(
                    plan -> !plansByHead.getOrDefault(plan.head, List.of()).contains(plan));
            frontier = extended;
        }
    }

    /** Closes the reads that cannot be met from here: no detour is quicker than the direct seek. */
    private Plan plan(int head, long freeNanos, long candidates, long served) {
        long open = candidates;
        for (long rest = candidates; rest != 0; rest &= rest - 1) {
            Job job = jobs[Long.numberOfTrailingZeros(rest)];
            if (finishNanos(job, head, freeNanos) > job.deadlineNanos) {
                open &= ~Long.lowestOneBit(rest);
            }
        }
        return new Plan(head, freeNanos, open, served);
    }

    private long finishNanos(Job job, int head, long startNanos) {
        return startNanos
                + disk.accessNanos(head, job.firstTrack)
                + (job.lastTrack - job.firstTrack) * disk.accessNanos(1);
    }

    private boolean keep(Plan plan) {
        List<Plan> rivals = plansByHead.computeIfAbsent(plan.head, head -> new ArrayList<>(2));
        for (Plan rival : rivals) {
            if (rival.beats(plan)) {
                return false;
            }
        }
        planCount -= rivals.size();
        rivals.removeIf(plan::beats);
        rivals.add(plan);
        planCount += rivals.size();
        return true;
    }

    private void narrow() {
        if (planCount > (exact ? EXACT_WIDTH + Math.min(disk.tracks(), EXACT_WIDTH) : INEXACT_WIDTH)) {
            exact = false;
            List<Plan> all = plans();
            // The most promising: a read still open is worth nearly one served, and time is worth the reads it could
            // serve.
            double accessNanos = Math.max(1, disk.averageAccessNanos());
            all.sort(Comparator.comparingDouble(
                    plan -> plan.freeNanos / accessNanos / 2 - plan.served - Long.bitCount(plan.open) / 4.0));
            clear();
            all.subList(0, INEXACT_WIDTH).forEach(this::keep);
        }
    }

    private void clear() {
        plansByHead = new HashMap<>(2 * plansByHead.size());
        planCount = 0;
    }

    private List<Plan> plans() {
        List<Plan> all = new ArrayList<>(planCount);
        plansByHead.values().forEach(all::addAll);
        return all;
    }
}
