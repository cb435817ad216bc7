package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Durations;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.simulate.CacheBurst;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.Workload;
import java.util.LongSummaryStatistics;
import java.util.function.UnaryOperator;

/**
 * A workload whose capacity is to be found, and the range in which to look. An amount of it is a rate in requests a second,
 * a number of jobs or a depth, as its {@link Variation} says.
 */
public final class ScalableLoad {
    /** Where the requests come from. */
    public enum Source {
        GENERATED,
        JOB_FILE,
        TRACE
    }

    /** As in {@code simulate}. */
    private static final long SHORTEST_RUN = 3000;

    private static final long LONGEST_RUN = 30_000;

    /** A trace's hours differ, as the minutes of a job do not, so more of it is replayed. */
    private static final long LONGEST_TRACE = 100_000;

    /** Background requests included, which may be thousands for each one that has a deadline. */
    private static final long MOST_REQUESTS = 500_000;

    /** A run starts with an empty queue, which flatters it for a few deadlines' time. */
    private static final int DEADLINES_IN_A_RUN = 150;

    /** A shorter run ends before a queue can form, however many such runs are made. */
    private static final int FEWEST_JUDGED = 100;

    private static final double HIGHEST_RATE = 1e7;

    private final Workload workload;
    private final Variation variation;
    private final Source source;
    private final long runRequests;

    /**
     * Refuses a workload that has no capacity to find.
     *
     * @param hasOwnLength whether the user has said how long a run is; if not, a long workload is cut short
     */
    public ScalableLoad(Workload workload, Variation variation, Source source, boolean hasOwnLength) {
        this.workload = workload;
        this.variation = variation;
        this.source = source;
        if (workload.mechanics().averageNanos() == 0) {
            throw new BadInputException("this disk takes no time, so it carries any load; give it a --disk-constant");
        } else if (variation.base() == 0) {
            throw new BadInputException("nothing in " + workload.label()
                    + " can be scaled: its requests all arrive at one instant; --rate would spread them evenly");
        }
        long longestBudgetNanos = checkDeadlines();
        runRequests = hasOwnLength ? Long.MAX_VALUE : runRequests(longestBudgetNanos);
    }

    private ScalableLoad(ScalableLoad other, UnaryOperator<Workload> change) {
        workload = other.workload;
        Variation plain = other.variation;
        variation = new Variation(
                plain.by(),
                plain.classes(),
                plain.base(),
                plain.most(),
                plain.caveats(),
                amount -> change.apply(plain.at(amount)));
        source = other.source;
        runRequests = other.runRequests;
    }

    /** With a change to the workload at every amount. */
    ScalableLoad changed(UnaryOperator<Workload> change) {
        return new ScalableLoad(this, change);
    }

    private long runRequests(long longestBudgetNanos) {
        if (source == Source.TRACE) {
            return LONGEST_TRACE;
        } else if (variation.at(first()).requests() <= LONGEST_RUN) {
            return LONGEST_RUN;
        }
        double accessesInDeadline =
                (double) longestBudgetNanos / (double) workload.mechanics().averageNanos();
        long thousands = (long) Math.ceil(Math.min(LONGEST_RUN, DEADLINES_IN_A_RUN * accessesInDeadline) / 1000);
        return Math.max(SHORTEST_RUN, 1000 * thousands);
    }

    /** Refuses too few, and returns the longest. A job that runs for a set time has more of them at a higher load. */
    private long checkDeadlines() {
        LongSummaryStatistics budgets = firstBudgets(workload);
        if (budgets.getCount() < FEWEST_JUDGED && source != Source.TRACE) {
            budgets = firstBudgets(variation.at(Math.min(highest(), 16 * first())));
        }
        if (budgets.getCount() == 0) {
            throw new BadInputException(
                    "nothing in the workload has a deadline, so nothing can be missed; give one, as in --deadline "
                            + (workload.classes().size() > 1
                                    ? workload.classes().get(0) + "="
                                    : "") + "100ms");
        } else if (budgets.getCount() < FEWEST_JUDGED) {
            throw new BadInputException("too few requests to find a capacity: a run has " + budgets.getCount()
                    + " with a deadline, and needs at least " + FEWEST_JUDGED + "; give it more requests or more time");
        }
        return budgets.getMax();
    }

    /** Of the first requests that have a deadline, if each were answered in the disk's average time. */
    private static LongSummaryStatistics firstBudgets(Workload workload) {
        Traffic traffic = workload.shortened(LONGEST_TRACE).open(0).limit(MOST_REQUESTS, Long.MAX_VALUE);
        LongSummaryStatistics budgets = new LongSummaryStatistics();
        while (budgets.getCount() < FEWEST_JUDGED && traffic.dueNanos() != Durations.NEVER) {
            Arrival request = requireNonNull(traffic.next());
            traffic.finished(request, request.timeNanos() + workload.mechanics().averageNanos());
            if (request.hasDeadline()) {
                budgets.accept(request.budgetNanos());
            }
        }
        return budgets;
    }

    /** As it was given. */
    public Workload workload() {
        return workload;
    }

    public Variation variation() {
        return variation;
    }

    public Source source() {
        return source;
    }

    /** Whether its amounts are whole numbers. */
    public boolean isCounted() {
        return variation.by() != By.RATE;
    }

    /** What its rate counts. */
    public String unit() {
        Workload doubled = variation.at(2 * variation.base());
        if (doubled.writeRate() == workload.writeRate()) {
            return "reads";
        }
        return doubled.readRate() == workload.readRate() ? "writes" : "requests";
    }

    /** Whether a run at this amount is shorter than the file would have it. */
    public boolean isCutShortAt(double amount) {
        return source != Source.GENERATED
                && at(amount).requests() < 0.99 * (double) variation.at(amount).requests();
    }

    Workload at(double amount) {
        return cut(variation.at(amount), runRequests);
    }

    /** Longer, if these settings have a write cache to fill. */
    Workload at(double amount, Settings settings) {
        Workload whole = variation.at(amount);
        return cut(whole, Math.max(runRequests, CacheBurst.of(whole, settings).requestsToOutlast(whole)));
    }

    private static Workload cut(Workload whole, long requests) {
        return requests == Long.MAX_VALUE ? whole : whole.shortened(requests).limited(MOST_REQUESTS, Long.MAX_VALUE);
    }

    /** A rate has three digits, so that the one that is printed is the one that was tried. */
    double round(double amount) {
        return isCounted() ? Math.min(highest(), Math.rint(amount)) : Numbers.round(amount, 3);
    }

    /** Where a search starts. For a rate, that is what the disk does at random places, with no queue to choose from. */
    double first() {
        double randomRate =
                Math.min(HIGHEST_RATE, 1e9 / (double) workload.mechanics().averageNanos());
        return isCounted() ? variation.base() : round(randomRate);
    }

    /** For a rate, above even small sequential requests. */
    double highest() {
        return isCounted() ? variation.most() : Math.min(HIGHEST_RATE, 4096 * first());
    }

    /**
     * Every amount that is tried is above this. A trace's bursts may need it very slow. Beside closed loops, a slow job
     * only makes too few requests to judge.
     */
    double tooLow() {
        if (isCounted()) {
            return variation.by() == By.JOBS ? fewestJobs() - 1 : 0;
        }
        double light = Math.min(variation.base(), first());
        if (!workload.isOpenLoop() || variation.base() < workload.rate()) {
            return light / 16;
        }
        double toEndInTime = 2e9 * (double) Math.min(runRequests, workload.requests()) / Durations.LONGEST_NANOS;
        return Math.max(toEndInTime, light / 1024);
    }

    /** Each section of the file keeps one job, so any lower count would run as this one. */
    private int fewestJobs() {
        int connections = variation.at(1).connections();
        int count = 1;
        while (count < variation.base() && variation.at(count + 1).connections() == connections) {
            count++;
        }
        return count;
    }
}
