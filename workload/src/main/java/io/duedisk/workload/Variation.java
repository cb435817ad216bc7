package io.duedisk.workload;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/**
 * One way to raise or lower a workload's load.
 *
 * @param classes those that change; the others stay as they are
 * @param base the present amount: requests a second or jobs, of those classes together, or the depth of each job
 * @param most the largest amount that can be run
 * @param caveats what the user must know to act on an amount
 */
public record Variation(
        By by,
        List<String> classes,
        double base,
        double most,
        List<String> caveats,
        DoubleFunction<Workload> workloads) {
    /** What is raised. */
    public enum By {
        RATE,
        JOBS,
        DEPTH;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A number of jobs or a depth is rounded to a whole one. */
    public Workload at(double amount) {
        return workloads.apply(amount);
    }
}
