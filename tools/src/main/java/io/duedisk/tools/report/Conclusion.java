package io.duedisk.tools.report;

import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Capacity.SlowReads;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.List;

/** A ranking in words. */
public final class Conclusion {
    /** With fewer misses than this allowed in a run, one more or less decides. */
    private static final double FEW_MISSES = 5;

    private final Ranking ranking;
    private final Workload workload;
    private final Capacity best;

    public Conclusion(Ranking ranking) {
        this.ranking = ranking;
        workload = ranking.load().workload();
        best = ranking.best();
    }

    /** The answer, in a sentence. */
    public String headline() {
        String target = "at most " + ranking.target().label() + " of deadlines missed";
        if (!best.exists()) {
            String subject =
                    ranking.ofAsked().size() == 1 ? ranking.nameOf(best) + " carries no" : "No policy carries any";
            return subject + " load with " + target
                    + (ranking.baseline().exists()
                            ? ", where " + baseline() + " carries " + load(ranking.baseline())
                            : "")
                    + ".";
        }
        return ranking.nameOf(best) + " carries " + load(best) + " with " + target + againstBaseline() + ".";
    }

    private String againstBaseline() {
        if (best.settings().policy() == Ranking.BASELINE) {
            return ranking.capacities().size() > 1 ? ", and no other carries more" : "";
        }
        return ranking.baseline().exists()
                ? ": " + Numbers.format(ranking.ratio(best).orElseThrow(), 2) + " times what " + baseline() + " does"
                : ", where " + baseline() + " carries none";
    }

    private String baseline() {
        return ranking.nameOf(ranking.baseline());
    }

    private String load(Capacity capacity) {
        return (capacity.limit() == Limit.NONE ? "at least " : "") + Numbers.format(capacity.rate()) + " "
                + ranking.load().unit() + " a second";
    }

    /** The headline, and what else the reader needs in order to read it rightly. */
    List<String> sentences() {
        if (!best.exists()) {
            return List.of(headline(), whyNoRate(best));
        }
        List<String> remarks = new ArrayList<>(List.of(headline()));
        if (ranking.load().isFromFile()) {
            remarks.add("That is " + workload.label() + " at "
                    + threeDigits(best.rate() / ranking.load().rate()) + " times its own rate"
                    + (workload.isOpenLoop() ? "." : "; the jobs that have no rate are unchanged."));
        } else if (workload.hasWrites() && workload.readRate() > 0) {
            Workload scaled = best.result().workload();
            remarks.add("That is " + threeDigits(scaled.readRate()) + " reads and " + threeDigits(scaled.writeRate())
                    + " writes.");
        }
        List<String> tied = ranking.ofAsked().stream()
                .skip(1)
                .filter(other ->
                        other.exists() && best.rate() - other.rate() <= Math.hypot(best.margin(), other.margin()))
                .map(ranking::nameOf)
                .toList();
        if (!tied.isEmpty()) {
            remarks.add("Too close to tell from it: " + String.join(", ", tied) + ".");
        }
        if (best.limit() == Limit.BACKLOG) {
            remarks.add("The deadlines would allow more, but a queue would then grow without bound.");
        }
        long judged =
                best.result().runs().get(0).of(best.point().className()).all().withDeadline();
        if (ranking.load().isFromFile()
                && workload.isOpenLoop()
                && judged * ranking.target().percent() / 100 < FEW_MISSES) {
            remarks.add("A run has only " + judged + " requests with a deadline" + ofClass(best)
                    + ", so a few of them decide the answer.");
        }
        return remarks;
    }

    /** Why a policy is within the target at no rate. */
    String whyNoRate(Capacity capacity) {
        return atLowestRate(capacity) + (capacity.point().isUnder(ranking.target()) ? "" : " " + cause(capacity));
    }

    String atLowestRate(Capacity capacity) {
        Point lowest = capacity.point();
        return "Even at " + Numbers.format(lowest.rate()) + " " + ranking.load().unit() + " a second, "
                + ranking.nameOf(capacity)
                + (lowest.isUnder(ranking.target())
                        ? " lets a queue grow without bound."
                        : " misses " + ranking.target().format(lowest.missedPercent()) + "%" + ofClass(capacity) + ".");
    }

    private String cause(Capacity capacity) {
        SlowReads slow = capacity.slowReads();
        long missed = capacity.result().total(run -> run.all().missed());
        if (2 * slow.count() > missed) {
            return "The deadline is shorter than the disk's slower accesses: reads that were given as little as "
                    + millis(slow.shortestBudgetNanos()) + " took up to " + millis(slow.longestServiceNanos())
                    + ", apart from any wait. Lengthen the deadline, or raise --miss.";
        } else if (!workload.isOpenLoop()) {
            return "The closed loops keep the disk busy at any rate; slow them with a thinktime or a lower iodepth,"
                    + " or lengthen the deadline.";
        }
        return "The requests come in bursts, or are so large, that they wait for one another at any rate;"
                + " lengthen the deadline" + (workload.hasWrites() ? ", raise --buffer-size" : "")
                + ", or raise --miss.";
    }

    private static String millis(long nanos) {
        return threeDigits(nanos / 1e6) + " ms";
    }

    private String ofClass(Capacity capacity) {
        return workload.hasClasses() ? " in the class " + capacity.point().className() : "";
    }

    private static String threeDigits(double figure) {
        return Numbers.format(Numbers.round(figure, 3));
    }
}
