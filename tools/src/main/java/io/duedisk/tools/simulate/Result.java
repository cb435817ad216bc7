package io.duedisk.tools.simulate;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.workload.Estimate;
import io.duedisk.tools.workload.Measure;
import io.duedisk.tools.workload.Scorecard;
import io.duedisk.tools.workload.Workload;
import java.util.List;

/** A scenario's runs, in the order of their seeds. */
public record Result(Scenario scenario, List<Scorecard> runs) {
    public Settings settings() {
        return scenario.settings();
    }

    public Workload workload() {
        return scenario.workload();
    }

    public Estimate estimate(Measure measure) {
        return measure.over(runs);
    }

    public double mean(Measure measure) {
        return estimate(measure).mean();
    }

    /** A tenth of the disk's share of the missed reads, over the runs that missed any. */
    public Estimate missedInTenth(int tenth) {
        return Estimate.of(runs.stream()
                .filter(run -> run.reads().missed() > 0)
                .mapToDouble(run -> run.missedInTenthPercent(tenth)));
    }
}
