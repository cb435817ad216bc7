package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.simulate.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Finds one policy's capacity. Misses need not rise with the rate, so it climbs until the disk is swamped, and comes
 * down to the first rate within the target. It then closes in, and spends runs only on a rate whose verdict is in doubt.
 * Each step follows from the results so far, so the threads change nothing but the time.
 */
final class Search {
    private static final double STEP_DOWN = Math.sqrt(2);

    /** A rate is the answer if it misses from this share of the target up to the target... */
    private static final double NEAR = 0.88;

    /** ...or if one this much higher is beyond it. Three digits can always tell two such rates apart. */
    private static final double RESOLUTION = 1.011;

    /** The rates, as multiples of the answer, that its interval rests on. */
    private static final List<Double> FLANKS = List.of(0.85, 1.15);

    private static final List<Double> PLOTTED = List.of(0.25, 0.5, 0.7, 0.85, 1.0, 1.15, 1.3, 1.5, 2.0, 3.0);

    private final ScalableLoad load;
    private final Settings settings;
    private final SearchOptions options;
    private final MissTarget target;
    private final Sampling sampling;
    private final Runner runner;
    private final NavigableMap<Double, Trial> trials = new TreeMap<>();

    Search(ScalableLoad load, Settings settings, SearchOptions options, Runner runner) {
        this.load = load;
        this.settings = settings;
        this.options = options;
        this.runner = runner;
        target = options.target();
        sampling = new Sampling(target, options.seeds());
    }

    Capacity run() {
        climb();
        while (true) {
            Optional<Trial> within = trials.descendingMap().values().stream()
                    .filter(trial -> trial.point().isWithin(target) && !trial.wasCutShort())
                    .findFirst();
            if (!stepDown(within)) {
                if (within.isEmpty()) {
                    return noRate();
                } else if (!closeIn(within.get())) {
                    return answer(within.get());
                }
            }
        }
    }

    /** Doubles the rate until it has been hopeless twice running. */
    private void climb() {
        int hopeless = 0;
        for (double rate = load.firstRate(); hopeless < 2 && rate <= load.highestRate(); rate *= 2) {
            Trial trial = glance(rate);
            hopeless = trial.wasCutShort() || trial.fallsBehind() ? hopeless + 1 : 0;
        }
    }

    /** Tries the highest rung of the ladder that is still unknown, unless it is below a rate that is within the target. */
    private boolean stepDown(Optional<Trial> within) {
        double floor = within.map(Trial::rate).orElseGet(load::lowestRate);
        int highest = (int) Math.round(Math.log(trials.lastKey() / load.firstRate()) / Math.log(STEP_DOWN));
        for (int rung = highest; rateOf(rung) > floor; rung--) {
            if (!trials.containsKey(rateOf(rung))) {
                glance(rateOf(rung));
                return true;
            }
        }
        // One unlucky run must not rule out a rate, when there is no other.
        Optional<Trial> doubtful = trials.descendingMap().values().stream()
                .filter(trial -> within.isEmpty() && mayYetPass(trial))
                .findFirst();
        doubtful.ifPresent(this::extend);
        return doubtful.isPresent();
    }

    private double rateOf(int rung) {
        return ScalableLoad.round(load.firstRate() * Math.pow(2, rung / 2.0));
    }

    /** Takes one step from the highest rate within the target; false if that rate is the answer. */
    private boolean closeIn(Trial low) {
        Trial high = Optional.ofNullable(trials.higherEntry(low.rate()))
                .map(entry -> entry.getValue())
                .orElse(low);
        boolean adjacent = high.rate() <= low.rate() * RESOLUTION;
        boolean near = low.point().missedPercent() >= NEAR * target.percent();
        if (mayYetPass(high) && (adjacent || high.runs() < low.runs())) {
            extend(high);
        } else if (adjacent || near) {
            if (sampling.isEnough(low)) {
                return false;
            }
            extend(low);
        } else {
            Trial next = trialAt(guess(low.point(), high.point()));
            runner.extend(next, sampling.runsToBeginWith(low, high), Long.MAX_VALUE);
        }
        return true;
    }

    private boolean mayYetPass(Trial trial) {
        Point point = trial.point();
        return !trial.wasCutShort()
                && !sampling.isEnough(trial)
                && (point.fallsBehind() ? trial.runs() < Sampling.FEWEST_RUNS : !point.isWithin(target))
                && point.least() <= target.percent();
    }

    /** It keeps clear of both ends, so the gap shrinks whatever the shape of the curve. */
    private double guess(Point low, Point high) {
        double aim = (1 + NEAR) / 2 * target.percent();
        double share = high.missedPercent() > target.percent()
                ? Curve.crossing(low.missedPercent(), high.missedPercent(), aim)
                : 0.5;
        double rate = ScalableLoad.round(Curve.between(low.rate(), high.rate(), Math.max(0.15, Math.min(0.85, share))));
        return trials.containsKey(rate) ? ScalableLoad.round(Curve.between(low.rate(), high.rate(), 0.5)) : rate;
    }

    /** A first look at a rate, which is given up as soon as it is hopeless. */
    private Trial glance(double rate) {
        Trial trial = trialAt(rate);
        runner.extend(trial, 1, sampling.hopelessMisses(trial));
        return trial;
    }

    private void extend(Trial trial) {
        runner.extend(trial, sampling.moreRuns(trial), Long.MAX_VALUE);
    }

    private Trial trialAt(double rate) {
        return trials.computeIfAbsent(ScalableLoad.round(rate), this::newTrial);
    }

    private Trial newTrial(double rate) {
        return new Trial(rate, new Scenario(settings, load.at(rate), options.dropLateReads()));
    }

    private Capacity answer(Trial named) {
        Limit limit = Optional.ofNullable(trials.higherEntry(named.rate()))
                .map(above -> above.getValue().point())
                .map(above -> above.missedPercent() <= target.percent() ? Limit.BACKLOG : Limit.MISSES)
                .orElse(Limit.NONE);
        FLANKS.forEach(factor -> beside(named, factor));
        // A rough point next to the answer would only blur the interval.
        List<Point> points = trials.values().stream()
                .filter(trial -> trial.runs() >= sampling.runsBeside(named) || isFar(trial, named))
                .map(Trial::point)
                .toList();
        double margin = new Curve(points, target).margin(named.point());
        return new Capacity(limit, margin, named.point(), named.result(), named.slowReads(), plot(named));
    }

    private static boolean isFar(Trial trial, Trial named) {
        return trial.rate() < FLANKS.get(0) * named.rate() || trial.rate() > FLANKS.get(1) * named.rate();
    }

    private Capacity noRate() {
        Trial lowest = requireNonNull(trials.firstEntry()).getValue();
        Trial whole = newTrial(lowest.rate());
        runner.extend(whole, Math.max(lowest.runs(), sampling.runsToDescribe(whole)), Long.MAX_VALUE);
        trials.put(whole.rate(), whole);
        List<Point> curve = options.plots()
                ? trials.headMap(load.firstRate(), true).values().stream()
                        .map(Trial::point)
                        .toList()
                : List.of();
        return new Capacity(Limit.NO_RATE, 0, whole.point(), whole.result(), whole.slowReads(), curve);
    }

    private Point beside(Trial named, double factor) {
        Trial trial = trialAt(named.rate() * factor);
        if (!trial.wasCutShort()) {
            runner.extend(trial, sampling.runsBeside(named), sampling.hopelessMisses(trial));
        }
        return trial.point();
    }

    /** From a light load to where the line leaves the plot. */
    private List<Point> plot(Trial named) {
        List<Point> curve = new ArrayList<>();
        for (double factor : options.plots() ? PLOTTED : List.<Double>of()) {
            Point point = beside(named, factor);
            if (factor <= 1 || !point.fallsBehind() || !point.isUnder(target)) {
                curve.add(point);
            }
            if (factor > 1 && (point.fallsBehind() || point.missedPercent() > Sampling.HOPELESS * target.percent())) {
                break;
            }
        }
        return curve;
    }
}
