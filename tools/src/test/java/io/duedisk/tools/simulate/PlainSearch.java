package io.duedisk.tools.simulate;

import io.duedisk.daemon.core.BufferPolicy;
import io.duedisk.daemon.core.DriveRules;
import io.duedisk.daemon.core.Hints;
import io.duedisk.daemon.core.Piece;
import io.duedisk.daemon.core.Policy;
import io.duedisk.daemon.core.Pool;
import io.duedisk.daemon.core.ReadPiece;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Rules;
import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.core.SchedulerView;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.model.DriveMode;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.Observer;
import io.duedisk.tools.score.Scores;
import io.duedisk.workload.Workload;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;

/**
 * Lookahead with none of its weights: it takes the order of the six closest feasible reads that meets the most of them,
 * and serves lost reads last of all. A write goes when the buffer is full, or no read can be met.
 */
final class PlainSearch implements Policy {
    private static final int READS = 6;

    private record Plan(Piece first, int met, long endNanos) {}

    private static final Comparator<Plan> BEST_FIRST =
            Comparator.comparingInt(Plan::met).reversed().thenComparingLong(Plan::endNanos);

    static double meanLatenessMs(Workload workload, int seeds) {
        Scenario scenario = new Scenario(Settings.DEFAULT, workload, false);
        Rules rules = new Rules(
                new PlainSearch(),
                BufferPolicy.SPACE,
                10,
                1,
                OptionalDouble.of(workload.writeRate()),
                Request.NEVER,
                new DriveRules(DriveMode.PLAIN, Hints.NONE, true, true));
        return LongStream.rangeClosed(1, seeds)
                .mapToObj(seed ->
                        new Simulator(scenario, new Scheduler(workload.mechanics(), rules), seed, Observer.NONE))
                .mapToDouble(simulator ->
                        Scores.of(simulator.run(Long.MAX_VALUE, done -> {})).mean(Measure.TARDINESS))
                .average()
                .orElseThrow();
    }

    @Override
    public Piece choose(Pool offered, SchedulerView view) {
        List<Piece> feasible = view.sampleReads(READS, 0).stream()
                .filter(read -> view.canMeet((ReadPiece) read))
                .limit(READS)
                .toList();
        Plan best = extend(
                new Plan(null, 0, view.nowNanos()),
                view.head(),
                feasible,
                view.mechanics().layout());
        if (best.first != null) {
            return best.first;
        }
        return (view.writes().isEmpty() ? offered : view.writes()).closest(view.head());
    }

    private static Plan extend(Plan plan, int track, List<Piece> left, DiskModel disk) {
        Plan best = plan;
        for (Piece next : left) {
            long endNanos = plan.endNanos + disk.accessNanos(track, next.track());
            if (endNanos <= next.deadlineNanos()) {
                Plan longer = new Plan(plan.first == null ? next : plan.first, plan.met + 1, endNanos);
                List<Piece> rest = left.stream().filter(other -> other != next).toList();
                Plan found = extend(longer, next.track(), rest, disk);
                best = BEST_FIRST.compare(found, best) < 0 ? found : best;
            }
        }
        return best;
    }
}
