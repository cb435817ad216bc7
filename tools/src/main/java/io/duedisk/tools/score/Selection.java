package io.duedisk.tools.score;

import io.duedisk.workload.Op;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The requests of some classes and kinds, in one or more runs. A count is the total of the runs, and any other figure their mean. */
public record Selection(List<Scorecard> runs, List<String> classNames, List<Op> ops) {
    static final List<Op> TRANSFERS = List.of(Op.READ, Op.WRITE);

    /** Every request. */
    public Selection(List<Scorecard> runs) {
        this(runs, List.copyOf(runs.get(0).classes.keySet()), List.of(Op.values()));
    }

    public Selection of(String className) {
        return of(List.of(className));
    }

    public Selection of(List<String> classes) {
        return new Selection(runs, classes, ops);
    }

    public Selection of(Op op) {
        return new Selection(runs, classNames, List.of(op));
    }

    /** As in fio, a flush is no I/O, unless flushes alone are selected. */
    public Selection withoutFlushes() {
        return ops.size() == 1 ? this : new Selection(runs, classNames, TRANSFERS);
    }

    public Count count() {
        return counts().reduce(Count.ZERO, Count::plus);
    }

    /** Of each run. */
    public Stream<Count> counts() {
        return runs.stream().map(this::countIn);
    }

    public boolean hasDeadlines() {
        return counts().anyMatch(run -> run.withDeadline() > 0);
    }

    /** A run that judged nothing is left out, as it is no run with 0% missed. */
    public Estimate missedPercent() {
        Stream<Count> judged = hasDeadlines() ? counts().filter(run -> run.withDeadline() > 0) : counts();
        return Estimate.of(judged.mapToDouble(Count::missedPercent));
    }

    /** A run in which nothing was late has no mean lateness, which is not the same as a lateness of zero. */
    public Estimate latenessMs() {
        return Estimate.of(counts().map(Count::lateness)
                .filter(late -> late.requests() > 0)
                .mapToDouble(late -> late.totalNanos() / 1e6 / late.requests()));
    }

    public double iops() {
        return withoutFlushes().perSecond(Count::served).mean();
    }

    /** In millions of bytes. */
    public double megabytesPerSecond() {
        return perSecond(Count::servedBytes).mean() / 1e6;
    }

    /** From the start of the first class to the end of the last: they need not run at the same time. */
    private Estimate perSecond(ToLongFunction<Count> amount) {
        return Estimate.of(runs.stream().mapToDouble(run -> {
            List<ClassScore> classes = classNames.stream().map(run::of).toList();
            long from =
                    classes.stream().mapToLong(score -> score.fromNanos).min().orElse(0);
            long until =
                    classes.stream().mapToLong(score -> score.untilNanos).max().orElse(0);
            return until > from ? amount.applyAsLong(countIn(run)) * 1e9 / (until - from) : 0;
        }));
    }

    private Count countIn(Scorecard run) {
        Count sum = Count.ZERO;
        for (String name : classNames) {
            for (Op op : ops) {
                sum = sum.plus(run.of(name).counts.getOrDefault(op, Count.ZERO));
            }
        }
        return sum;
    }
}
