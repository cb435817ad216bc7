package io.duedisk.tools.score;

import static java.util.Objects.requireNonNull;

import io.duedisk.disk.DiskModel;
import io.duedisk.workload.Op;
import io.duedisk.workload.Traffic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** What became of the requests of one run, by class. {@link Scores} gives its figures. */
public final class Scorecard {
    final Map<String, ClassScore> classes = new LinkedHashMap<>();

    private final DiskModel disk;
    private final LongSummaryStatistics seekTracks = new LongSummaryStatistics();
    private List<String> notes = List.of();

    public Scorecard(DiskModel disk, List<String> classNames) {
        this.disk = disk;
        classNames.forEach(name -> classes.put(name, new ClassScore(false)));
    }

    /** As in fio, the requests of a class's ramp are its result only if it ends before the ramp does. */
    public void add(Verdict verdict) {
        String name = verdict.request().className();
        ClassScore score = of(name);
        if (verdict.isScored() && !score.afterRamp) {
            score = new ClassScore(true);
            classes.put(name, score);
        }
        if (verdict.isScored() == score.afterRamp) {
            score.add(verdict, disk);
        }
    }

    public void access(int seek) {
        seekTracks.accept(seek);
    }

    /** The run is over. */
    public void close(Traffic traffic) {
        classes.forEach((name, score) -> score.ranUntil(traffic.ranUntilNanos(name)));
        notes = traffic.notes();
    }

    /** For once they have been {@linkplain Latencies#add pooled}: they are too large to keep for every run. */
    public void dropLatencies() {
        classes.values().forEach(score -> score.latencies.clear());
    }

    public Count of(Op op) {
        return new Selection(List.of(this)).of(op).count();
    }

    public Count reads() {
        return of(Op.READ);
    }

    public Count writes() {
        return of(Op.WRITE);
    }

    public LongSummaryStatistics seekTracks() {
        return seekTracks;
    }

    ClassScore of(String className) {
        return requireNonNull(classes.get(className), "the workload did not declare this class");
    }

    List<String> notes() {
        return notes;
    }

    /** One tenth of the disk's share of the missed reads. */
    double missedInTenthPercent(int tenth) {
        long missed = classes.values().stream()
                .mapToLong(score -> score.missedReadsByTenth[tenth])
                .sum();
        return 100.0 * missed / Math.max(1, reads().missed());
    }
}
