package io.duedisk.tools.capacity;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.console.ProgressLine;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** Searches for the capacity of every policy under every load at once, on the same seeds. */
public final class Comparison {
    /** A search mostly waits for its runs. With many under way, the slowest policy's start early and no core is idle. */
    private static final int SPARE_SEARCHES = 16;

    private final SearchOptions options;
    private final List<ScalableLoad> loads;
    private final List<Settings> asked;
    private final List<Settings> contenders;
    private final AtomicInteger searchesDone = new AtomicInteger();
    private final LongAdder requestsDone = new LongAdder();

    /** The baseline runs too, whether or not it is among {@code asked}. */
    public Comparison(SearchOptions options, List<ScalableLoad> loads, List<Settings> asked) {
        this.options = options;
        this.loads = loads;
        this.asked = asked;
        contenders = new ArrayList<>(asked);
        if (asked.stream().map(Settings::policy).noneMatch(Ranking.BASELINE::equals)) {
            contenders.add(asked.get(0).with(Map.of("policy", Ranking.BASELINE.label(), "buffer-policy", "auto")));
        }
    }

    /** A ranking for each load. */
    public List<Ranking> run(int threads) {
        ExecutorService searches =
                Executors.newFixedThreadPool(threads + SPARE_SEARCHES, new DefaultThreadFactory("search", true));
        try (Runner runner = new Runner(options.firstSeed(), threads, requestsDone)) {
            List<List<CompletableFuture<Capacity>>> started = loads.stream()
                    .map(load -> contenders.stream()
                            .map(settings ->
                                    CompletableFuture.supplyAsync(() -> search(load, settings, runner), searches))
                            .toList())
                    .toList();
            List<Ranking> rankings = new ArrayList<>();
            for (int i = 0; i < loads.size(); i++) {
                List<Capacity> found =
                        started.get(i).stream().map(CompletableFuture::join).toList();
                rankings.add(new Ranking(loads.get(i), options, found, asked));
            }
            return rankings;
        } finally {
            searches.shutdownNow();
        }
    }

    private Capacity search(ScalableLoad load, Settings settings, Runner runner) {
        Capacity capacity = new Search(load, settings, options, runner).run();
        searchesDone.incrementAndGet();
        return capacity;
    }

    /** Any thread may ask. */
    public String progress() {
        int all = loads.size() * contenders.size();
        int done = searchesDone.get();
        return (ProgressLine.bar((double) done / all) + " " + done + " of " + all + " capacities found, "
                        + requestsDone.sum() / 1000 + "k requests simulated")
                .strip();
    }
}
