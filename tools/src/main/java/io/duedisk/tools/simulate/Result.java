package io.duedisk.tools.simulate;

import io.duedisk.daemon.settings.Availability;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.score.Latencies;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.tools.score.Scores;
import io.duedisk.workload.Op;
import io.duedisk.workload.Workload;
import java.util.List;
import java.util.stream.Stream;

/** The scores of a scenario's runs, in the order of their seeds. */
public final class Result extends Scores {
    private final Scenario scenario;

    Result(Scenario scenario, List<Scorecard> runs, Latencies latencies) {
        super(runs, latencies);
        this.scenario = scenario;
    }

    public Scenario scenario() {
        return scenario;
    }

    public Settings settings() {
        return scenario.settings();
    }

    /** With {@code auto} and the defaults as they came out on this disk. */
    public Settings settingsInEffect() {
        return settings().on(workload().mechanics());
    }

    public Availability availability() {
        return settings().availabilityOn(workload().mechanics());
    }

    @Override
    public List<String> warnings() {
        long writesInRun = of(Op.WRITE).count().total() / runs().size();
        Stream<String> burst = CacheBurst.of(workload(), settings()).warning(writesInRun).stream();
        return Stream.concat(super.warnings().stream(), burst).toList();
    }

    public Workload workload() {
        return scenario.workload();
    }
}
