package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.simulate.RunPool;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Finds one policy's capacity. Misses need not rise with the load, so it climbs until the disk is overloaded, and comes
 * down to the first load within the target. It then closes in, and spends runs only on a load whose verdict is in doubt.
 * Each step follows from the results so far, so the threads change nothing but the time.
 */
final class Search {
    /** A rate is the answer if it misses from this share of the target up to the target... */
    private static final double NEAR = 0.88;

    /** ...or if one this much higher is beyond it. Three digits can always tell two such rates apart. */
    private static final double RESOLUTION = 1.011;

    /** The loads, as multiples of the answer, that its interval rests on. */
    private static final List<Double> FLANKS = List.of(0.85, 1.15);

    private static final List<Double> PLOTTED = List.of(0.25, 0.5, 0.7, 0.85, 1.0, 1.15, 1.3, 1.5, 2.0, 3.0);

    private static final MissCurve.Interval NO_INTERVAL = new MissCurve.Interval(0, 0);

    private final ScalableLoad load;
    private final Settings settings;
    private final Comparison.Options options;
    private final Target target;
    private final RunPool pool;
    private final SearchProgress progress;
    private final NavigableMap<Double, Trial> trials = new TreeMap<>();

    Search(ScalableLoad load, Settings settings, Comparison.Options options, RunPool pool, SearchProgress progress) {
        this.progress = progress;
        this.load = load;
        this.settings = settings;
        this.options = options;
        this.pool = pool;
        target = options.target();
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

    /** Doubles the load until it has been hopeless twice running. A count that passes the highest is rounded to that. */
    private void climb() {
        int hopeless = 0;
        double last = load.isCounted() ? 2 * load.highest() : load.highest();
        for (double amount = load.first(); hopeless < 2 && amount <= last; amount *= 2) {
            Trial trial = probe(amount);
            hopeless = trial.wasCutShort()
                            || trial.point().fallsBehind()
                            || !trial.point().keepsFloors()
                    ? hopeless + 1
                    : 0;
        }
    }

    /** Loads are tried in steps of the square root of 2. Tries the highest that is unknown and above {@code within}. */
    private boolean stepDown(Optional<Trial> within) {
        double floor = within.map(Trial::amount).orElseGet(load::tooLow);
        int highest = (int) Math.round(2 * Math.log(trials.lastKey() / load.first()) / Math.log(2));
        for (int step = highest; amountAt(step) > floor; step--) {
            if (!trials.containsKey(amountAt(step))) {
                probe(amountAt(step));
                return true;
            }
        }
        // One unlucky run must not rule out a load, when there is no other.
        Optional<Trial> doubtful = trials.descendingMap().values().stream()
                .filter(trial -> within.isEmpty() && trial.mayYetPass())
                .findFirst();
        doubtful.ifPresent(Trial::runMore);
        return doubtful.isPresent();
    }

    private double amountAt(int step) {
        return load.round(load.first() * Math.pow(2, step / 2.0));
    }

    /** Takes one step from the highest load within the target; false if that load is the answer. */
    private boolean closeIn(Trial low) {
        Trial high = above(low).orElse(low);
        boolean adjacent =
                high.amount() <= Math.max(low.amount() * RESOLUTION, load.isCounted() ? low.amount() + 1 : 0);
        boolean near = !load.isCounted() && low.point().missedPercent() >= NEAR * target.percent();
        if (high.mayYetPass() && (adjacent || high.runs() < low.runs())) {
            high.runMore();
        } else if (adjacent || near) {
            if (low.isPrecise()) {
                return false;
            }
            low.runMore();
        } else {
            trialAt(guess(low.point(), high.point())).runBetween(low, high);
        }
        return true;
    }

    /** It keeps clear of both ends, so the gap shrinks whatever the shape of the curve. */
    private double guess(Point low, Point high) {
        double aim = (1 + NEAR) / 2 * target.percent();
        double share = high.missedPercent() > target.percent() && high.keepsFloors()
                ? MissCurve.crossing(low.missedPercent(), high.missedPercent(), aim)
                : 0.5;
        double amount =
                load.round(MissCurve.between(low.amount(), high.amount(), Math.max(0.15, Math.min(0.85, share))));
        return trials.containsKey(amount) ? load.round(MissCurve.between(low.amount(), high.amount(), 0.5)) : amount;
    }

    /** A first look at a load, which is given up as soon as it is hopeless. */
    private Trial probe(double amount) {
        Trial trial = trialAt(amount);
        trial.probe(1);
        return trial;
    }

    private Trial trialAt(double amount) {
        return trials.computeIfAbsent(load.round(amount), this::newTrial);
    }

    private Trial newTrial(double amount) {
        return new Trial(load, amount, settings, options, pool, progress);
    }

    private Capacity answer(Trial named) {
        if ((double) named.point().judged() * target.percent() < 100) {
            return named.toCapacity(Limit.TOO_FEW, NO_INTERVAL, List.of());
        } else if (named.floorMultiple(true) < 1) {
            return named.toCapacity(Limit.NO_RATE, NO_INTERVAL, plot(named));
        }
        Limit limit = above(named).map(next -> limitAt(next.point())).orElse(Limit.NONE);
        FLANKS.forEach(factor -> beside(named, factor));
        // A rough point next to the answer would only blur the interval.
        List<Point> points = trials.values().stream()
                .filter(trial -> trial.runs() >= runsBeside(named) || isFar(trial, named))
                .map(Trial::point)
                .toList();
        return named.toCapacity(limit, new MissCurve(points, target).interval(named.point()), plot(named));
    }

    private Optional<Trial> above(Trial trial) {
        return trials.tailMap(trial.amount(), false).values().stream().findFirst();
    }

    private Limit limitAt(Point beyond) {
        if (!beyond.isUnder(target)) {
            return Limit.MISSES;
        }
        return beyond.keepsFloors() ? Limit.BACKLOG : Limit.FLOOR;
    }

    private static boolean isFar(Trial trial, Trial named) {
        return trial.amount() < FLANKS.get(0) * named.amount() || trial.amount() > FLANKS.get(1) * named.amount();
    }

    private Capacity noRate() {
        Trial lowest = requireNonNull(trials.firstEntry()).getValue();
        Trial whole = newTrial(lowest.amount());
        whole.run(Math.max(lowest.runs(), options.seeds().orElse(Math.min(4, whole.mostRuns()))));
        trials.put(whole.amount(), whole);
        List<Point> curve = options.plots()
                ? trials.headMap(load.first(), true).values().stream()
                        .map(Trial::point)
                        .toList()
                : List.of();
        return whole.toCapacity(Limit.NO_RATE, NO_INTERVAL, curve);
    }

    private Point beside(Trial named, double factor) {
        Trial trial = trialAt(Math.max(named.amount() * factor, load.isCounted() ? load.tooLow() + 1 : 0));
        if (!trial.wasCutShort()) {
            trial.probe(runsBeside(named));
        }
        return trial.point();
    }

    /** A load that only gives the slope of the curve needs fewer runs than the answer. */
    private static int runsBeside(Trial named) {
        return Math.min(named.runs(), Math.max(4, named.runs() / 5));
    }

    /** From a light load to where the line leaves the plot. */
    private List<Point> plot(Trial named) {
        List<Point> curve = new ArrayList<>();
        for (double factor : options.plots() ? PLOTTED : List.<Double>of()) {
            Point point = beside(named, factor);
            if (!curve.contains(point) && (factor <= 1 || !point.fallsBehind() || !point.isUnder(target))) {
                curve.add(point);
            }
            if (factor > 1 && (point.fallsBehind() || point.missedPercent() > Trial.HOPELESS * target.percent())) {
                break;
            }
        }
        return curve;
    }
}
