package io.duedisk.tools.simulate;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.score.ClassResults;
import io.duedisk.tools.score.Estimate;
import io.duedisk.tools.score.Latencies;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.workload.Workload;
import java.util.List;

/** A scenario's runs, in the order of their seeds, and the latencies of all of them together. */
public record Result(Scenario scenario, List<Scorecard> runs, Latencies.Summary latencies) {
    public Settings settings() {
        return scenario.settings();
    }

    public Workload workload() {
        return scenario.workload();
    }

    public ClassResults classes() {
        return new ClassResults(runs, latencies);
    }

    public Estimate estimate(Measure measure) {
        return measure.over(runs);
    }

    public double mean(Measure measure) {
        return estimate(measure).mean();
    }

    /** Of all classes together. */
    public double megabytesPerSecond() {
        return Estimate.of(runs.stream().mapToDouble(Scorecard::megabytesPerSecond))
                .mean();
    }

    /** A tenth of the disk's share of the missed reads, over the runs that missed any. */
    public Estimate missedInTenth(int tenth) {
        return Estimate.of(runs.stream()
                .filter(run -> run.reads().missed() > 0)
                .mapToDouble(run -> run.missedInTenthPercent(tenth)));
    }
}
