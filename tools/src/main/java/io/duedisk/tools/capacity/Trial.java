package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Capacity.SlowReads;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.score.Count;
import io.duedisk.tools.score.Estimate;
import io.duedisk.tools.score.Lateness;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.tools.score.Selection;
import io.duedisk.tools.simulate.RunPool;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.workload.Op;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of one policy at one amount of load, and how many more it needs. That goes by counts and never by the clock, so a search
 * repeats exactly.
 */
final class Trial {
    /** A run that misses this many times what the target allows is not worth finishing. */
    static final int HOPELESS = 6;

    private static final int FEWEST_RUNS = 12;
    private static final int MOST_RUNS = 2000;

    /** An answer's misses are known to this share of the target, with 95% confidence... */
    private static final double PRECISION = 0.12;

    /** ...unless it has had this many requests for each that the target would let miss. */
    private static final double MOST_ALLOWED_MISSES = 5000;

    private static final double MOST_REQUESTS = 2e7;

    /** Fewer runs say too little about their own spread. */
    private static final int RUNS_FOR_A_SPREAD = 4;

    /** Misses come in bursts, so their count varies about this many times as much as that of independent events. */
    private static final double BURSTINESS = 4;

    /** A search takes about this many single runs, and this many times the runs behind its answer. */
    private static final int LIKELY_PROBES = 10;

    private static final double LIKELY_ANSWERS = 2.5;

    /** Within this share of a floor, more runs could change the verdict. */
    private static final double NEAR_FLOOR = 0.9;

    private final double amount;
    private final Variation variation;
    private final Workload workload;
    private final Target target;
    private final OptionalInt seeds;
    private final RunPool.Runs pooled;
    private final List<OverloadMonitor> monitors = new ArrayList<>();
    private List<Scorecard> scores = List.of();

    /** As of the latest run. */
    private @Nullable Point point;

    Trial(
            ScalableLoad load,
            double amount,
            Settings settings,
            Comparison.Options options,
            RunPool pool,
            RunPool.Progress progress) {
        this.amount = amount;
        variation = load.variation();
        workload = load.at(amount, settings);
        target = options.target();
        seeds = options.seeds();
        pooled = pool.runsOf(new Scenario(settings, workload, options.dropLateReads()), progress);
    }

    /** About how many requests a whole search simulates. */
    static double likelyRequests(ScalableLoad load, Comparison.Options options) {
        double run = (double) load.at(load.first()).requests();
        double precise =
                BURSTINESS * Math.pow(2 / PRECISION, 2) * 100 / options.target().percent();
        double runs = Math.max(FEWEST_RUNS, Math.min(MOST_RUNS, Math.min(MOST_REQUESTS, precise) / run));
        return run * (LIKELY_PROBES + LIKELY_ANSWERS * options.seeds().orElse((int) runs));
    }

    /** Brings it up to this many runs. */
    void run(int runs) {
        run(runs, Long.MAX_VALUE);
    }

    /** Likewise, but ends each run as soon as it is hopeless. */
    void probe(int runs) {
        run(runs, (long) Math.max(20, HOPELESS * target.percent() / 100 * requestsInRun()));
    }

    /** Adds as many runs as should be enough, but no more than it has: the verdict may be clear before that. */
    void runMore() {
        double wanted = seeds.isPresent() ? seeds.getAsInt() : Math.max(FEWEST_RUNS, 1.1 * runs() * shortfall());
        run(Math.min(mostRuns(), (int) Math.min(2 * runs(), Math.max(runs() + 2, Math.ceil(wanted)))));
    }

    /** For a new amount between two that are known. The closer they are, the more runs it has taken to tell them apart. */
    void runBetween(Trial low, Trial high) {
        int runs = Math.max(2, Math.min(FEWEST_RUNS, Math.min(low.runs(), high.runs()) + 1));
        run(low.isExact() ? 2 : Math.min(low.mostRuns(), runs));
    }

    private void run(int runs, long mostMissed) {
        while (monitors.size() < runs) {
            OverloadMonitor monitor = new OverloadMonitor(mostMissed);
            monitors.add(monitor);
            pooled.startAnother(monitor);
        }
        scores = pooled.scores();
        point = worstClass();
    }

    double amount() {
        return amount;
    }

    int runs() {
        return scores.size();
    }

    boolean isPrecise() {
        return isExact() || runs() >= mostRuns() || (seeds.isEmpty() && runs() >= FEWEST_RUNS && shortfall() <= 1);
    }

    /** Whether it is beyond the target so far, but more runs could change that. */
    boolean mayYetPass() {
        Point point = point();
        return !wasCutShort()
                && !isPrecise()
                && ((point.fallsBehind() || !point.keepsFloors()) ? runs() < FEWEST_RUNS : !point.isWithin(target))
                && point.floorMultiple() >= NEAR_FLOOR
                && point.least() <= target.percent();
    }

    int mostRuns() {
        double requests = Math.min(MOST_REQUESTS, MOST_ALLOWED_MISSES * 100 / Math.min(1, target.percent()));
        return seeds.orElse((int) Math.min(MOST_RUNS, Math.ceil(requests / requestsInRun())));
    }

    /** How many times its runs it needs, to be precise enough. */
    private double shortfall() {
        return Math.pow(point().margin() / (PRECISION * target.percent()), 2);
    }

    private double requestsInRun() {
        long made = scores.isEmpty() ? 0 : all().withoutFlushes().count().total() / runs();
        return (double) Math.max(1, Math.max(workload.requests(), made));
    }

    /** Whether the seed makes no difference, as with a trace whose deadlines are fixed. */
    private boolean isExact() {
        List<Lateness> late = all().counts().limit(2).map(Count::lateness).toList();
        return runs() > 1
                && late.get(0).requests() > 0
                && late.get(0).equals(late.get(1))
                && seekTracks(0) == seekTracks(1);
    }

    private long seekTracks(int run) {
        return scores.get(run).seekTracks().getSum();
    }

    private Selection all() {
        return new Selection(scores);
    }

    boolean wasCutShort() {
        return monitors.stream().anyMatch(OverloadMonitor::hasSeenEnough);
    }

    private boolean fallsBehind() {
        return monitors.stream().anyMatch(OverloadMonitor::overflowed)
                || workload.classes().stream()
                        .flatMap(name -> monitors.stream()
                                .flatMap(monitor -> monitor.trendOf(name).stream())
                                .reduce(QueueGrowth.Trend::plus)
                                .stream())
                        .anyMatch(QueueGrowth.Trend::grows);
    }

    /** Of the class that misses most. */
    Point point() {
        return requireNonNull(point, "the trial has not run");
    }

    private Point worstClass() {
        return workload.classes().stream()
                .flatMap(this::judgedApart)
                .map(this::pointOf)
                .max(Comparator.comparingDouble(Point::missedPercent)
                        .thenComparingDouble(Point::margin)
                        .thenComparingLong(Point::judged))
                .orElseThrow();
    }

    /** Flushes are few, so among their class's reads and writes they could all be late and still be within the target. */
    private Stream<Selection> judgedApart(String className) {
        Selection own = all().of(className);
        Selection flushes = own.of(Op.FLUSH);
        if (flushes.count().missed() == 0 && own.withoutFlushes().hasDeadlines()) {
            return Stream.of(own.withoutFlushes());
        }
        return Stream.of(own.withoutFlushes(), flushes);
    }

    private Point pointOf(Selection own) {
        Estimate missed = own.missedPercent();
        long judged = own.count().withDeadline();
        long misses = own.count().missed();
        double margin;
        if (judged == 0 || isExact()) {
            margin = 0;
        } else if (runs() < RUNS_FOR_A_SPREAD || misses == 0) {
            margin = 100 * 2 * Math.sqrt(BURSTINESS * (double) (misses + 1)) / (double) judged;
        } else {
            margin = missed.margin().orElse(100);
        }
        return new Point(
                amount,
                own.classNames().get(0),
                own.ops().contains(Op.FLUSH),
                missed.mean(),
                margin,
                isExact() ? judged / runs() : judged,
                fallsBehind(),
                floorMultiple(false));
    }

    /**
     * The least bandwidth of a class with a floor, as a multiple of that floor. A class that is being raised gains bandwidth
     * with the load, so its floor does not bound the search from above.
     */
    double floorMultiple(boolean ofRaisedClasses) {
        return target.floors().entrySet().stream()
                .filter(floor -> variation.classes().contains(floor.getKey()) == ofRaisedClasses)
                .mapToDouble(floor -> all().of(floor.getKey()).megabytesPerSecond() / floor.getValue())
                .reduce(Double.POSITIVE_INFINITY, Math::min);
    }

    /** Its figures, as if this amount were the capacity. */
    Capacity outcome() {
        return toCapacity(Limit.MISSES, new MissCurve.Interval(amount, amount), List.of());
    }

    Capacity toCapacity(Limit limit, MissCurve.Interval interval, List<Point> curve) {
        SlowReads slowReads = monitors.stream().map(OverloadMonitor::slowReads).reduce(SlowReads.NONE, SlowReads::plus);
        return new Capacity(variation, limit, interval, point(), pooled.result().join(), slowReads, curve);
    }
}
