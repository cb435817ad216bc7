package io.duedisk.tools.score;

import io.duedisk.workload.Op;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The results of one or more runs. A count is the total of the runs, a percentile is over all of their requests, and any
 * other figure is the mean of each run's.
 */
public class Scores {
    private final List<Scorecard> runs;
    private final Latencies.Summary latencies;

    public Scores(List<Scorecard> runs, Latencies.Summary latencies) {
        this.runs = runs;
        this.latencies = latencies;
    }

    public List<Scorecard> runs() {
        return runs;
    }

    public Latencies.Summary latencies() {
        return latencies;
    }

    public Estimate estimate(Measure measure) {
        return measure.over(runs);
    }

    public double mean(Measure measure) {
        return estimate(measure).mean();
    }

    public double mean(String className, ToDoubleFunction<ClassScore> figure) {
        return Estimate.of(runs.stream().map(run -> run.of(className)).mapToDouble(figure))
                .mean();
    }

    public long total(ToLongFunction<Scorecard> count) {
        return runs.stream().mapToLong(count).sum();
    }

    public double missedPercent(String className, Function<ClassScore, Count> requests) {
        return Count.missedPercent(runs.stream()
                        .map(run -> requests.apply(run.of(className)))
                        .toList())
                .mean();
    }

    /** The requests that could have missed, which are all that any percentage is a share of. */
    public long withDeadline() {
        return total(run -> run.all().withDeadline());
    }

    /** What the misses are a share of; or, if there is nothing, why they are not given. */
    public String basis() {
        long all = total(run -> run.all().total());
        if (all == 0) {
            return "No request was measured, so there is no result.";
        } else if (withDeadline() == 0) {
            return "No request had a deadline, so none could be missed; --deadline gives one.";
        }
        return "Misses are a share of "
                + (withDeadline() == all
                        ? "all " + all + " requests"
                        : "the " + withDeadline() + " requests that had a deadline, out of " + all)
                + (runs.size() == 1 ? "." : ", in " + runs.size() + " runs.");
    }

    /** What a reader of these results must know, such as that a job never started. */
    public List<String> warnings() {
        return runs.stream()
                .flatMap(run -> run.notes().stream())
                .distinct()
                .map(note -> "warning: " + note)
                .toList();
    }

    /** In ms, of the requests with deadlines, in the class that has it highest: a backup's latency is nobody's concern. */
    public double worst(ToDoubleFunction<Percentiles> percentile) {
        return classNames().stream()
                .flatMapToDouble(name -> Stream.of(Op.values())
                        .filter(op -> total(run -> run.of(name).of(op).withDeadline()) > 0)
                        .mapToDouble(op -> percentile.applyAsDouble(latencies.of(name, op))))
                .reduce(0, Math::max);
    }

    public double maxLateMs() {
        return runs.stream().mapToDouble(run -> run.latenessMs().getMax()).reduce(0, Math::max);
    }

    /** Of the reads alone. */
    public double maxTardyMs() {
        return runs.stream().mapToDouble(run -> run.readLatenessMs().getMax()).reduce(0, Math::max);
    }

    public List<String> classNames() {
        return runs.get(0).classNames();
    }

    /** Whether any of the class's requests could have missed. */
    public boolean hasDeadlines(String className) {
        return total(run -> run.of(className).all().withDeadline()) > 0;
    }

    public double megabytesPerSecond(String className) {
        return mean(className, score -> score.megabytesPerSecond(score.transfers()));
    }

    public double iops(String className) {
        return mean(className, score -> score.iops(score.transfers()));
    }

    /** Of several classes, from the start of the first to the end of the last: they need not run at the same time. */
    public double together(List<String> classNames, ToDoubleBiFunction<ClassScore, Count> rate) {
        return Estimate.of(runs.stream()
                        .map(run -> classNames.stream().map(run::of).reduce(new ClassScore(), ClassScore::plus))
                        .mapToDouble(score -> rate.applyAsDouble(score, score.transfers())))
                .mean();
    }

    /** Of all classes together. */
    public double megabytesPerSecond() {
        return classNames().stream().mapToDouble(this::megabytesPerSecond).sum();
    }

    /** The share of the missed reads that lie in one tenth of the disk, over the runs that missed any. */
    public Estimate missedInTenth(int tenth) {
        return Estimate.of(runs.stream()
                .filter(run -> run.reads().missed() > 0)
                .mapToDouble(run -> run.missedInTenthPercent(tenth)));
    }
}
