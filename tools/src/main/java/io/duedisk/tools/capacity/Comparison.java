package io.duedisk.tools.capacity;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import io.duedisk.tools.console.TimeLeft;
import io.duedisk.tools.simulate.RunPool;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Searches for the capacity of every policy under every load at once, on the same seeds. */
public final class Comparison {
    /**
     * What every search is asked.
     *
     * @param seeds the runs behind each answer; without it, as many as make it precise
     * @param plots whether to trace each policy's whole curve too, which changes no answer
     */
    public record Options(Target target, boolean dropLateReads, long firstSeed, OptionalInt seeds, boolean plots) {}

    /** A search mostly waits for its runs. With many under way, the slowest policy's start early and no core is idle. */
    private static final int SPARE_SEARCHES = 16;

    private final Options options;
    private final List<ScalableLoad> loads;
    private final List<Settings> asked;
    private final List<Settings> contenders;
    private final List<SearchProgress> progress = new CopyOnWriteArrayList<>();
    private final TimeLeft timeLeft = new TimeLeft();

    /** The baseline runs too, whether or not it is among {@code asked}. The loads are all for one disk. */
    public Comparison(Options options, List<ScalableLoad> loads, List<Settings> asked) {
        this.options = options;
        this.loads = loads;
        this.asked = asked;
        contenders = new ArrayList<>(asked);
        Mechanics disk = loads.get(0).workload().mechanics();
        if (asked.stream().noneMatch(settings -> Ranking.isBaseline(settings, disk))) {
            contenders.add(Ranking.baselineBeside(asked.get(0), disk));
        }
    }

    /** A ranking for each load. */
    public List<Ranking> run(int threads) {
        ExecutorService searches =
                Executors.newFixedThreadPool(threads + SPARE_SEARCHES, new DefaultThreadFactory("search", true));
        try (RunPool pool = new RunPool(options.firstSeed(), threads)) {
            List<Supplier<Ranking>> started =
                    loads.stream().map(load -> start(load, pool, searches)).toList();
            return started.stream().map(Supplier::get).toList();
        } finally {
            searches.shutdownNow();
        }
    }

    private Supplier<Ranking> start(ScalableLoad load, RunPool pool, Executor searches) {
        List<CompletableFuture<Capacity>> found = contenders.stream()
                .map(settings -> start(load, settings, pool, searches))
                .toList();
        return () -> new Ranking(load, options.target(), RunPool.joined(found), asked);
    }

    private CompletableFuture<Capacity> start(ScalableLoad load, Settings settings, RunPool pool, Executor searches) {
        SearchProgress own = new SearchProgress(Trial.likelyRequests(load, options));
        progress.add(own);
        Search search = new Search(load, settings, options, pool, own);
        return CompletableFuture.supplyAsync(search::run, searches).whenComplete((capacity, failure) -> own.finish());
    }

    /** Another thread may ask. Empty in a log, until there is an estimate of the time. */
    public String progress() {
        // A search that has not begun is taken to be like the others.
        double likely = progress.stream()
                .filter(each -> each.spentNanos() > 0)
                .mapToDouble(each -> each.spentNanos() + each.leftNanos())
                .average()
                .orElse(0);
        String estimate = timeLeft.describe(
                progress.stream().mapToDouble(SearchProgress::spentNanos).sum(),
                progress.stream()
                        .mapToDouble(each -> each.spentNanos() > 0 || each.isFinished() ? each.leftNanos() : likely)
                        .sum());
        long found = progress.stream().filter(SearchProgress::isFinished).count();
        return estimate.isEmpty() ? "" : estimate + "; " + found + " of " + progress.size() + " capacities found";
    }
}
