package io.duedisk.tools.score;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Traffic;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** How the requests of one run fared, by class and in all. {@link Latencies} holds their times. */
public final class Scorecard {
    private final DiskModel disk;
    private final Map<String, ClassScore> classes = new LinkedHashMap<>();
    private final long[] missedReadsByTenth = new long[10];
    private final DoubleSummaryStatistics latenessMs = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics readLatenessMs = new DoubleSummaryStatistics();
    private final LongSummaryStatistics seekTracks = new LongSummaryStatistics();

    /** Each class's requests during its ramp. As in fio, they are its result if it ends before the ramp does. */
    private final Map<String, Scorecard> ramps = new HashMap<>();

    private long droppedReads;
    private List<String> notes = List.of();

    public Scorecard(DiskModel disk, List<String> classNames) {
        this.disk = disk;
        classNames.forEach(name -> classes.put(name, new ClassScore()));
    }

    public void add(Verdict verdict) {
        String name = verdict.request().className();
        (verdict.isScored() ? this : ramps.computeIfAbsent(name, first -> new Scorecard(disk, List.of(name))))
                .count(verdict);
    }

    private void count(Verdict verdict) {
        Arrival request = verdict.request();
        of(request.className()).add(verdict);
        droppedReads += verdict.status() == Status.DROPPED ? 1 : 0;
        if (verdict.missed() && request.op() == Op.READ) {
            missedReadsByTenth[disk.tenthOf(disk.trackOf(request.offset()))]++;
        }
        // A request that was dropped or failed is a miss, but has no lateness.
        if (verdict.missed() && verdict.isServed()) {
            double lateMs = (verdict.latencyNanos() - request.budgetNanos()) / 1e6;
            latenessMs.accept(lateMs);
            if (request.op() == Op.READ) {
                readLatenessMs.accept(lateMs);
            }
        }
    }

    public void access(int seek) {
        seekTracks.accept(seek);
    }

    /** The run is over. */
    public void close(Traffic traffic) {
        ramps.forEach((name, ramp) -> {
            if (of(name).all().total() == 0) {
                adopt(ramp);
            }
        });
        classes.forEach((name, score) -> score.ranUntil(traffic.ranUntilNanos(name)));
        notes = traffic.notes();
    }

    private void adopt(Scorecard ramp) {
        classes.putAll(ramp.classes);
        Arrays.setAll(missedReadsByTenth, tenth -> missedReadsByTenth[tenth] + ramp.missedReadsByTenth[tenth]);
        latenessMs.combine(ramp.latenessMs);
        readLatenessMs.combine(ramp.readLatenessMs);
        droppedReads += ramp.droppedReads;
    }

    List<String> notes() {
        return notes;
    }

    public List<String> classNames() {
        return List.copyOf(classes.keySet());
    }

    public ClassScore of(String className) {
        return requireNonNull(classes.get(className), "the workload did not declare this class");
    }

    public Count reads() {
        return of(Op.READ);
    }

    public Count writes() {
        return of(Op.WRITE);
    }

    public Count all() {
        return reads().plus(writes()).plus(of(Op.FLUSH));
    }

    public Count of(Op op) {
        return classes.values().stream().map(score -> score.of(op)).reduce(Count.ZERO, Count::plus);
    }

    public long droppedReads() {
        return droppedReads;
    }

    /** Of the requests that were served late. */
    public DoubleSummaryStatistics latenessMs() {
        return latenessMs;
    }

    /** Of the reads among them, which is what the paper measures. */
    public DoubleSummaryStatistics readLatenessMs() {
        return readLatenessMs;
    }

    public LongSummaryStatistics seekTracks() {
        return seekTracks;
    }

    /** One tenth of the disk's share of the missed reads. */
    public double missedInTenthPercent(int tenth) {
        return 100.0 * missedReadsByTenth[tenth] / Math.max(1, reads().missed());
    }
}
