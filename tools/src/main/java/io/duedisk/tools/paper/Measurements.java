package io.duedisk.tools.paper;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.duedisk.tools.simulate.Result;
import io.duedisk.tools.simulate.ResultJson;
import io.duedisk.tools.simulate.Scenario;
import io.duedisk.tools.simulate.Sweep;
import io.duedisk.tools.simulate.SweepResults;
import io.duedisk.workload.Slack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The result of every contender at every point of every experiment. */
final class Measurements {
    private final Map<Scenario, Result> results = new HashMap<>();

    Measurements(Sweep sweep) {
        List<Scenario> scenarios = Stream.of(Experiment.values())
                .flatMap(Measurements::scenarios)
                .distinct()
                .toList();
        sweep.run(scenarios).forEach(result -> results.put(result.scenario(), result));
    }

    private static Stream<Scenario> scenarios(Experiment experiment) {
        return experiment.points().stream()
                .flatMap(x -> experiment.contenders().stream().map(contender -> experiment.scenario(contender, x)));
    }

    Result at(Experiment experiment, Contender contender, int x) {
        return requireNonNull(results.get(experiment.scenario(contender, x)));
    }

    /** The paper's measures, as {@code simulate --json} names them, with each row's section and slack. */
    ArrayNode toJson() {
        ArrayNode all = JsonNodeFactory.instance.arrayNode();
        for (Experiment experiment : Experiment.values()) {
            List<Result> rows = scenarios(experiment)
                    .map(scenario -> requireNonNull(results.get(scenario)))
                    .toList();
            SweepResults sweep = new SweepResults(rows, Map.of());
            Slack slack = experiment.slack();
            for (Result row : rows) {
                all.addObject()
                        .put("section", experiment.section)
                        .put("min_slack_ms", NANOSECONDS.toMillis(slack.minNanos()))
                        .put("max_slack_ms", NANOSECONDS.toMillis(slack.maxNanos()))
                        .setAll(ResultJson.of(row).put("rank", sweep.rankOf(row)));
            }
        }
        return all;
    }
}
