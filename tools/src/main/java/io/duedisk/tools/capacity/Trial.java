package io.duedisk.tools.capacity;

import io.duedisk.tools.score.Count;
import io.duedisk.tools.score.Estimate;
import io.duedisk.tools.score.Latencies;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The runs of one policy at one rate, in the order of their seeds. More are added while its verdict is in doubt. */
final class Trial {
    /** Fewer runs say too little about their own spread. */
    private static final int RUNS_FOR_A_SPREAD = 4;

    /** Misses come in bursts, so their count varies about this many times as much as that of independent events. */
    private static final double BURSTINESS = 4;

    private final double rate;
    private final Scenario scenario;
    private final List<Run> runs = new ArrayList<>();
    private final Latencies latencies = new Latencies();

    Trial(double rate, Scenario scenario) {
        this.rate = rate;
        this.scenario = scenario;
    }

    void add(Run run) {
        runs.add(run);
    }

    /** Any thread may call this, as the order makes no difference. */
    synchronized void pool(Latencies ofRun) {
        latencies.addAll(ofRun);
    }

    double rate() {
        return rate;
    }

    Scenario scenario() {
        return scenario;
    }

    int runs() {
        return runs.size();
    }

    long requests() {
        return runs.stream().mapToLong(Run::requests).sum();
    }

    /** Whether more seeds would only give the same again. */
    boolean isExact() {
        return runs.size() > 1 && runs.get(0).repeats(runs.get(1));
    }

    boolean wasCutShort() {
        return runs.stream().anyMatch(run -> run.ending() != Run.Ending.COMPLETE);
    }

    boolean fallsBehind() {
        return runs.stream().anyMatch(run -> run.ending() == Run.Ending.TOO_MANY_WAITING)
                || classes()
                        .anyMatch(name -> runs.stream()
                                .map(run -> run.queues().get(name))
                                .filter(Objects::nonNull)
                                .reduce(QueueGrowth.Trend::plus)
                                .filter(QueueGrowth.Trend::grows)
                                .isPresent());
    }

    /** Of the class that misses most. */
    Point point() {
        return classes()
                .map(this::pointOf)
                .max(Comparator.comparingDouble(Point::missedPercent).thenComparingDouble(Point::margin))
                .orElseThrow();
    }

    private Point pointOf(String className) {
        List<Count> counts =
                runs.stream().map(run -> run.score().of(className).transfers()).toList();
        Estimate missed = Estimate.of(counts.stream().mapToDouble(Count::missedPercent));
        long judged = counts.stream().mapToLong(Count::withDeadline).sum();
        long misses = counts.stream().mapToLong(Count::missed).sum();
        double margin;
        if (judged == 0 || isExact()) {
            margin = 0;
        } else if (runs.size() < RUNS_FOR_A_SPREAD || misses == 0) {
            margin = 100 * 2 * Math.sqrt(BURSTINESS * (double) (misses + 1)) / (double) judged;
        } else {
            margin = missed.margin().orElseThrow();
        }
        return new Point(rate, className, missed.mean(), margin, fallsBehind());
    }

    SlowReads slowReads() {
        return runs.stream().map(Run::slowReads).reduce(SlowReads.NONE, SlowReads::plus);
    }

    synchronized Result result() {
        List<Scorecard> scores = runs.stream().map(Run::score).toList();
        return new Result(scenario, scores, latencies.summary());
    }

    private Stream<String> classes() {
        return scenario.workload().classes().stream();
    }
}
