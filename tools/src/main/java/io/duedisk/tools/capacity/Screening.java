package io.duedisk.tools.capacity;

import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingInt;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.simulate.RunPool;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.Workload;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/**
 * Picks the best of many settings, for about the cost of a few searches. It compares them on the same requests, at one load
 * near the leader's capacity, and gives more runs to fewer of them in each round. Its figures flatter the winner, so its
 * seeds are not those of the search that follows.
 */
public final class Screening implements AutoCloseable {
    /** Fewer changes are worth this share of the capacity, which is about a search's own noise. */
    public static final double NOISE = 0.02;

    private static final long SEED_OFFSET = 1_000_000_000;

    /** A round's effort is the number of misses that the target would allow in its runs. */
    private static final List<Integer> EFFORTS = List.of(0, 60, 120, 240, 480);

    /** How many settings go on from each round but the last. */
    private static final List<Integer> PLACES = List.of(10, 6, 4, 2);

    private static final int ROUGH_EFFORT = 60;
    private static final int MOST_EFFORT = 480;
    private static final int MOST_LEADERS = 8;

    /** A setting whose strain is this many times the leader's is out, whatever the noise. */
    private static final double FAR_BEHIND = 2.5;

    /** A rough capacity lies between two loads that differ by this factor. */
    private static final double ROUGH = 1.06;

    /** A strain this close to 1 is a setting's limit. */
    private static final double AT_LIMIT = 0.15;

    private record Key(Settings settings, double amount) {}

    private final ScalableLoad load;
    private final Comparison.Options options;
    private final RunPool pool;
    private final ExecutorService waiters;
    private final Map<Key, Trial> trials = new ConcurrentHashMap<>();
    private final Set<Settings> tried = ConcurrentHashMap.newKeySet();

    public Screening(ScalableLoad load, Comparison.Options options, int threads) {
        this.load = load;
        this.options = options;
        pool = new RunPool(options.firstSeed() + SEED_OFFSET, threads);
        waiters = Executors.newFixedThreadPool(threads, new DefaultThreadFactory("screening", true));
    }

    /** How many settings have been run. Another thread may ask. */
    public int settingsTried() {
        return tried.size();
    }

    /** Of {@code first}, and of those that are {@code near} a leader, the one with fewest changes that is as good as any. */
    public Settings choose(
            List<Settings> first, Function<Settings, List<Settings>> near, ToIntFunction<Settings> changes) {
        if (load.variation().by() == By.DEPTH) {
            return chooseByIops(first, near, changes);
        }
        Set<Settings> field = new LinkedHashSet<>(first);
        Set<Settings> out = new HashSet<>();
        double amount = load.first();
        Settings leader = ranked(field, amount, 0).get(0);
        double found = 0;
        for (int leaders = 0; leaders < MOST_LEADERS; leaders++) {
            found = roughCapacity(leader, amount);
            amount = found == 0 ? lighter(amount) : amountToRaceAt(leader, found, amount);
            field.addAll(near.apply(leader));
            field.removeAll(out);
            Settings winner = race(field, amount);
            if (found > 0) {
                out.addAll(farBehind(field, winner, amount));
            }
            if (winner.equals(leader) && (found > 0 || amount == lighter(amount))) {
                break;
            }
            leader = winner;
        }
        field.removeAll(out);
        return simplestLike(leader, field, load.isCounted() ? Math.max(found, amount - 1) : amount, changes);
    }

    /**
     * Misses rise far more steeply than a floor's shortfall, so strains rank capacities only where the leader's is near 1. A
     * load that was raced at has its runs already.
     */
    private double amountToRaceAt(Settings leader, double capacity, double last) {
        if (load.isCounted()) {
            return load.round(capacity + 1);
        }
        return Math.abs(strain(leader, last, 0) - 1) <= AT_LIMIT ? last : capacity;
    }

    private double lighter(double amount) {
        double lighter = load.round(amount / 2);
        return lighter > load.tooLow() && lighter >= load.first() / 16 ? lighter : amount;
    }

    private Settings race(Collection<Settings> field, double amount) {
        List<Settings> left = ranked(field, amount, EFFORTS.get(0));
        for (int round = 1; round < EFFORTS.size(); round++) {
            List<Settings> behind = farBehind(left, left.get(0), amount);
            left = left.stream()
                    .filter(each -> !behind.contains(each))
                    .limit(PLACES.get(round - 1))
                    .toList();
            left = left.size() == 1 ? left : ranked(left, amount, EFFORTS.get(round));
        }
        return left.get(0);
    }

    private List<Settings> farBehind(Collection<Settings> field, Settings leader, double amount) {
        double bar = FAR_BEHIND * Math.max(strain(leader, amount, 0), 0.5);
        return field.stream().filter(each -> strain(each, amount, 0) > bar).toList();
    }

    /** A setting is as good as the winner if it does as well at a slightly lower load. */
    private Settings simplestLike(
            Settings winner, Collection<Settings> field, double amount, ToIntFunction<Settings> changes) {
        double lower = load.round(amount * (1 - NOISE));
        for (int count = 0; count < changes.applyAsInt(winner); count++) {
            int wanted = count;
            List<Settings> simpler = field.stream()
                    .filter(each -> changes.applyAsInt(each) == wanted)
                    .toList();
            if (!simpler.isEmpty()) {
                Settings best = race(simpler, lower);
                if (EFFORTS.stream().allMatch(effort -> keepsUp(best, lower, winner, amount, effort))) {
                    return best;
                }
            }
        }
        return winner;
    }

    /** With few runs, it is given the benefit of the doubt. Part of a job is no gain, so a count need only be met. */
    private boolean keepsUp(Settings settings, double lower, Settings winner, double amount, int effort) {
        double bar = Math.max(strain(winner, amount, MOST_EFFORT), load.isCounted() ? 0.9 : 0);
        double doubt = effort == MOST_EFFORT ? 0 : 5 / Math.sqrt(Math.max(20, effort));
        return strain(settings, lower, effort) <= bar * (1 + doubt);
    }

    /** One depth gives each setting other IOPS, so they cannot be compared at one. There are few depths to try. */
    private Settings chooseByIops(
            List<Settings> first, Function<Settings, List<Settings>> near, ToIntFunction<Settings> changes) {
        Function<Settings, Double> iops = settings -> {
            double depth = roughCapacity(settings, 1);
            return depth == 0
                    ? 0
                    : trial(settings, depth, ROUGH_EFFORT).outcome().carried();
        };
        Set<Settings> field = new LinkedHashSet<>(first);
        Settings leader;
        do {
            forEach(field, iops);
            leader = field.stream().max(comparingDouble(iops::apply)).orElseThrow();
        } while (field.addAll(near.apply(leader)));
        double enough = (1 - NOISE) * iops.apply(leader);
        return field.stream()
                .filter(each -> iops.apply(each) >= enough)
                .min(comparingInt(changes).thenComparingDouble(each -> -iops.apply(each)))
                .orElseThrow();
    }

    /** Zero if it has none. */
    private double roughCapacity(Settings settings, double from) {
        double low = 0;
        double high = Double.POSITIVE_INFINITY;
        for (double amount = load.round(from), step = ROUGH;
                amount > low && amount < high;
                step = Math.min(2, step * step)) {
            if (strain(settings, amount, ROUGH_EFFORT) <= 1) {
                low = amount;
            } else {
                high = amount;
            }
            if (low == 0) {
                amount = lighter(amount);
            } else if (high == Double.POSITIVE_INFINITY) {
                amount = Math.min(
                        load.highest(), load.round(Math.max(amount * step, load.isCounted() ? amount + 1 : 0)));
            } else if (high / low > ROUGH) {
                amount = load.round(Math.sqrt(low * high));
            }
        }
        if (low == 0 || Double.isInfinite(high) || load.isCounted()) {
            return low;
        }
        double share = MissCurve.crossing(strain(settings, low, 0), strain(settings, high, 0), 1);
        return load.round(MissCurve.between(low, high, share));
    }

    /** Least strained first; equals stay in their order. */
    private List<Settings> ranked(Collection<Settings> field, double amount, int effort) {
        forEach(field, each -> trial(each, amount, effort));
        return field.stream()
                .sorted(comparingDouble(each -> strain(each, amount, 0)))
                .toList();
    }

    private void forEach(Collection<Settings> field, Function<Settings, ?> work) {
        field.stream()
                .map(each -> CompletableFuture.supplyAsync(() -> work.apply(each), waiters))
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** Above 1 if the target is not met. A floor's part is squared, as bandwidth changes less with load than misses do. */
    private double strain(Settings settings, double amount, int effort) {
        Point point = trial(settings, amount, effort).point();
        double floors = 1 / Math.max(1e-3, point.floorMultiple());
        double strain = Math.max(point.missedPercent() / options.target().percent(), floors * floors);
        return point.fallsBehind() ? 2 + strain : strain;
    }

    private Trial trial(Settings settings, double amount, int effort) {
        tried.add(settings);
        Trial trial = trials.computeIfAbsent(new Key(settings, amount), key -> newTrial(load, settings, amount));
        return withEffort(trial, effort);
    }

    private Trial newTrial(ScalableLoad of, Settings settings, double amount) {
        Trial trial = new Trial(of, amount, settings, options, pool, (requests, nanos) -> {});
        trial.probe(1);
        return trial;
    }

    private Trial withEffort(Trial trial, int effort) {
        double judgedInRun = (double) Math.max(1, trial.point().judged()) / trial.runs();
        double runs = Math.min(
                trial.mostRuns(), Math.rint(effort * 100 / options.target().percent() / judgedInRun));
        if (runs > trial.runs() && !trial.wasCutShort() && !trial.isPrecise()) {
            trial.probe((int) runs);
        }
        return trial;
    }

    /** How about this amount fares with a change to the workload, over as many runs as it takes to tell. */
    public Capacity look(Settings settings, double amount, UnaryOperator<Workload> change) {
        Trial trial = newTrial(load.changed(change), settings, load.round(amount));
        for (int effort : EFFORTS) {
            Point point = withEffort(trial, effort).point();
            if (Math.abs(point.missedPercent() - options.target().percent()) > point.margin()) {
                break;
            }
        }
        return trial.outcome();
    }

    @Override
    public void close() {
        waiters.shutdownNow();
        pool.close();
    }
}
