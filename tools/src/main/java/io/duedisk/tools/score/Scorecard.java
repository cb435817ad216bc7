package io.duedisk.tools.score;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Traffic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How the requests of one run fared, by class and in all. {@link Latencies} holds their times. */
public final class Scorecard {
    private final DiskModel disk;
    private final Map<String, ClassScore> classes = new LinkedHashMap<>();
    private final long[] missedReadsByTenth = new long[10];
    private long droppedReads;
    private long lateReads;
    private double tardyMs;
    private double maxTardyMs;
    private long accesses;
    private long seekTracks;

    public Scorecard(DiskModel disk, List<String> classNames) {
        this.disk = disk;
        classNames.forEach(name -> classes.put(name, new ClassScore()));
    }

    public void add(Verdict verdict) {
        if (!verdict.isScored()) {
            return;
        }
        Arrival request = verdict.request();
        of(request.className()).add(verdict);
        droppedReads += verdict.status() == Status.DROPPED ? 1 : 0;
        if (request.op() == Op.READ && verdict.missed()) {
            missedReadsByTenth[disk.tenthOf(disk.trackOf(request.offset()))]++;
            // A read that was dropped or failed is a miss with no tardiness.
            if (verdict.isServed()) {
                double lateMs = (verdict.latencyNanos() - request.budgetNanos()) / 1e6;
                lateReads++;
                tardyMs += lateMs;
                maxTardyMs = Math.max(maxTardyMs, lateMs);
            }
        }
    }

    public void access(int seek) {
        accesses++;
        seekTracks += seek;
    }

    /** The run is over. */
    public void close(Traffic traffic) {
        classes.forEach((name, score) -> score.ranUntil(traffic.ranUntilNanos(name)));
    }

    public List<String> classNames() {
        return List.copyOf(classes.keySet());
    }

    public ClassScore of(String className) {
        return requireNonNull(classes.get(className), "the workload did not declare this class");
    }

    public Count reads() {
        return all(Op.READ);
    }

    public Count writes() {
        return all(Op.WRITE);
    }

    private Count all(Op op) {
        return classes.values().stream().map(score -> score.of(op)).reduce(new Count(), Count::plus);
    }

    public long droppedReads() {
        return droppedReads;
    }

    public long lateReads() {
        return lateReads;
    }

    /** Reads and writes together. */
    public double missedPercent() {
        return reads().plus(writes()).missedPercent();
    }

    /** The sum of the classes' bandwidths. */
    public double megabytesPerSecond() {
        return classes.values().stream()
                .mapToDouble(score -> score.megabytesPerSecond(score.transfers()))
                .sum();
    }

    public double meanTardyMs() {
        return ratio(tardyMs, lateReads);
    }

    public double maxTardyMs() {
        return maxTardyMs;
    }

    public double meanSeekTracks() {
        return ratio((double) seekTracks, accesses);
    }

    /** One tenth of the disk's share of the missed reads. */
    public double missedInTenthPercent(int tenth) {
        return ratio(100.0 * missedReadsByTenth[tenth], reads().missed());
    }

    private static double ratio(double amount, long count) {
        return count == 0 ? 0 : amount / count;
    }
}
