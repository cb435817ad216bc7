package io.duedisk.tools.score;

import io.duedisk.workload.Op;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results of one or more runs. A percentile is over all of their requests. */
public class Scores {
    private final Selection all;
    private final Latencies.Summary latencies;

    public Scores(List<Scorecard> runs, Latencies pooled) {
        all = new Selection(runs);
        latencies = pooled.summary();
    }

    public static Scores of(Scorecard run) {
        Latencies latencies = new Latencies();
        latencies.add(run);
        return new Scores(List.of(run), latencies);
    }

    public List<Scorecard> runs() {
        return all.runs();
    }

    public List<String> classNames() {
        return all.classNames();
    }

    public Selection all() {
        return all;
    }

    public Selection of(String className) {
        return all.of(className);
    }

    public Selection of(Op op) {
        return all.of(op);
    }

    public Latencies.Summary latencies() {
        return latencies;
    }

    public Estimate estimate(Measure measure) {
        return switch (measure) {
            case MISSED_READS -> of(Op.READ).missedPercent();
            case MISSED_WRITES -> of(Op.WRITE).missedPercent();
            case MISSED -> all.missedPercent();
            case TARDINESS -> of(Op.READ).latenessMs();
            case LATENESS -> all.latenessMs();
            case SEEK ->
                Estimate.of(runs().stream().mapToDouble(run -> run.seekTracks().getAverage()));
        };
    }

    public double mean(Measure measure) {
        return estimate(measure).mean();
    }

    /** The requests that could have missed, which are all that any percentage is a share of. */
    public long withDeadline() {
        return all.count().withDeadline();
    }

    /** What the misses are a share of; or, if there is nothing, why they are not given. */
    public String basis() {
        long total = all.count().total();
        if (total == 0) {
            return "No request was measured, so there is no result.";
        } else if (withDeadline() == 0) {
            return "No request had a deadline, so none could be missed; --deadline gives one.";
        }
        String judged = withDeadline() == total
                ? "all " + total + " requests"
                : "the " + withDeadline() + " requests that had a deadline, out of " + total;
        return "Misses are a share of " + judged + (runs().size() == 1 ? "." : ", in " + runs().size() + " runs.");
    }

    /** What a reader of these results must know, such as that a job never started. */
    public List<String> warnings() {
        return runs().stream()
                .flatMap(run -> run.notes().stream())
                .distinct()
                .map(note -> "warning: " + note)
                .toList();
    }

    /** In ms, of the requests with deadlines, in the class that has it highest: a backup's latency is nobody's concern. */
    public double worst(ToDoubleFunction<Percentiles> percentile) {
        return classNames().stream()
                .flatMapToDouble(name -> Stream.of(Op.values())
                        .filter(op -> of(name).of(op).hasDeadlines())
                        .mapToDouble(op -> percentile.applyAsDouble(latencies.of(name, op))))
                .reduce(0, Math::max);
    }

    /** How late the latest read was. */
    public double maxTardyMs() {
        return of(Op.READ).count().lateness().maxMs();
    }

    public double megabytesPerSecond(String className) {
        return of(className).megabytesPerSecond();
    }

    /** The sum of every class's, each over its own time. */
    public double megabytesPerSecond() {
        return classNames().stream().mapToDouble(this::megabytesPerSecond).sum();
    }

    /** The share of the missed reads that lie in each tenth of the disk, over the runs that missed any. */
    public List<Double> missedByTenth() {
        List<Scorecard> missing =
                runs().stream().filter(run -> run.reads().missed() > 0).toList();
        return IntStream.range(0, 10)
                .mapToObj(tenth -> Estimate.of(missing.stream().mapToDouble(run -> run.missedInTenthPercent(tenth))))
                .map(Estimate::mean)
                .toList();
    }
}
