package io.duedisk.tools.simulate;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.tools.score.Estimate;
import io.duedisk.workload.Workload;
import java.util.List;

/**
 * The fewest misses that a scheduler could have if it knew every arrival in advance, over several runs.
 *
 * @param exact false if any search was cut short; the figure can then be reached, but fewer misses may be possible
 */
public record Bound(Estimate missedPercent, boolean exact) {
    static Bound of(List<Clairvoyant.Outcome> runs) {
        return new Bound(
                Estimate.of(runs.stream().mapToDouble(run -> 100.0 * run.missed() / Math.max(1, run.reads()))),
                runs.stream().allMatch(Clairvoyant.Outcome::exact));
    }

    /** Refuses a workload for which the search would give no bound. */
    public static void checkApplies(Workload workload) {
        if (workload.hasWrites()) {
            throw new BadInputException("--bound is for workloads of reads alone; drop it, or the writes");
        } else if (workload.mechanics().hasAngle()) {
            throw new BadInputException("--bound is for the paper's kind of disk: its search knows nothing of"
                    + " rotation or read-ahead, so on this drive it would be no bound; drop it, or --disk");
        } else if (!workload.isOpenLoop()) {
            throw new BadInputException("--bound needs every arrival in advance, and a closed loop's depend on the"
                    + " policy; drop it, or give every job a rate");
        }
    }

    public String label() {
        return exact ? "clairvoyant (exact)" : "clairvoyant (best found)";
    }
}
