package io.duedisk.tools.simulate;

import io.duedisk.daemon.core.Scheduler;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.Workload;
import java.util.Map;

/** One combination of settings and workload. */
public record Scenario(Settings settings, Workload workload, boolean dropLateReads) {
    /** A generated workload's write rate is known, so it need not be estimated. */
    Scheduler newScheduler() {
        Settings told =
                workload.hasKnownWriteRate() && settings.expectedWriteRate().isEmpty()
                        ? settings.with(Map.of("expected-write-rate", Numbers.format(workload.writeRate())))
                        : settings;
        return new Scheduler(workload.mechanics(), told.newRules(workload.mechanics()));
    }
}
