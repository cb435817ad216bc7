package io.duedisk.tools.simulate;

import io.duedisk.tools.score.Estimate;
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

    public String label() {
        return exact ? "clairvoyant (exact)" : "clairvoyant (best found)";
    }
}
