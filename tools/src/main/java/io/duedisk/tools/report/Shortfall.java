package io.duedisk.tools.report;

import static io.duedisk.tools.report.LoadWords.threeDigits;

import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Capacity.SlowReads;
import io.duedisk.tools.capacity.MissCurve.Point;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.Target;
import io.duedisk.workload.Variation;
import io.duedisk.workload.Variation.By;
import io.duedisk.workload.Workload;

/** Why a policy has no capacity. */
public record Shortfall(Ranking ranking, Capacity capacity) {
    /** What happened, in a sentence. */
    String describe() {
        LoadWords words = new LoadWords(ranking.load());
        Point point = capacity.point();
        Target target = ranking.target();
        String name = ComparedResults.of(ranking).nameInSentence(capacity.result());
        String at = " at " + words.amount(point.amount()) + ", " + name;
        if (capacity.limit() == Limit.TOO_FEW) {
            return "The runs of " + name + " measured " + point.judged() + " requests with a deadline"
                    + words.ofClass(capacity)
                    + ", too few for a target of " + target.label() + ", which needs at least "
                    + (long) Math.ceil(100 / target.percent())
                    + "; give it more requests or --seeds, or raise --miss.";
        } else if (!point.isUnder(target)) {
            return "Even" + at + " misses " + target.format(point.missedPercent()) + "%" + words.ofClass(capacity)
                    + ".";
        }
        return target.floors().entrySet().stream()
                .filter(floor -> capacity.result().megabytesPerSecond(floor.getKey()) < floor.getValue())
                .map(floor -> "At best," + at + " gives " + floor.getKey() + " "
                        + threeDigits(capacity.result().megabytesPerSecond(floor.getKey()))
                        + " MB/s, which is below its floor.")
                .findFirst()
                .orElse("Even" + at + " lets a queue grow without bound.");
    }

    /** That, and the likely cause of any misses. */
    public String explain() {
        boolean misses = capacity.limit() == Limit.NO_RATE && !capacity.point().isUnder(ranking.target());
        return misses ? describe() + " " + cause() : describe();
    }

    private String cause() {
        Workload workload = ranking.load().workload();
        Variation variation = ranking.load().variation();
        SlowReads slow = capacity.slowReads();
        if (2 * slow.count() > capacity.result().all().count().missed()) {
            return "The deadline is shorter than the disk's slower accesses: reads that were given as little as "
                    + threeDigits(slow.shortestBudgetNanos() / 1e6) + " ms took up to "
                    + threeDigits(slow.longestServiceNanos() / 1e6)
                    + " ms, apart from any wait. Lengthen the deadline, or raise --miss.";
        } else if (variation.classes().size() < workload.classes().size()) {
            return "The jobs that are held as they are may keep the disk too busy; slow them, give them a lower --priority under"
                    + " mq-deadline, or lengthen the deadline.";
        } else if (variation.by() == By.DEPTH && workload.connections() > 1) {
            return "The jobs wait for one another even then; count them with --by jobs, or lengthen the deadline.";
        } else if (!workload.isOpenLoop()) {
            return "The deadline is shorter than these requests take on this disk; lengthen it, or raise --miss.";
        }
        return "The requests come in bursts, or are so large, that they wait for one another at any rate; lengthen the deadline"
                + (workload.hasWrites() ? ", raise --buffer-size" : "") + ", or raise --miss.";
    }
}
