package io.duedisk.tools.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.daemon.settings.SettingsJson;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.score.ScoreJson;
import io.duedisk.tools.simulate.ResultJson;
import java.util.Comparator;
import java.util.List;

/** Capacities as JSON. Scripts rely on these names. */
public final class CapacityJson {
    private CapacityJson() {}

    /** Of the settings that were asked for, best first. */
    public static ArrayNode of(List<Ranking> rankings) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        rankings.stream()
                .flatMap(ranking -> ranking.ofAsked().stream().map(capacity -> of(ranking, capacity)))
                .sorted(Comparator.comparingDouble(json -> -json.get("rate").asDouble()))
                .forEach(array::add);
        return array;
    }

    private static ObjectNode of(Ranking ranking, Capacity capacity) {
        boolean bounded = capacity.exists() && capacity.limit() != Limit.NONE;
        ObjectNode json = SettingsJson.of(capacity.settings())
                .put("rate", capacity.rate())
                .put("rate_ci95", bounded ? ScoreJson.round(capacity.margin()) : null)
                .put("ratio_to_mq_deadline", ScoreJson.roundOrNull(ranking.ratio(capacity)))
                .put("scale", ScoreJson.round(capacity.rate() / ranking.load().rate()))
                .put("rank", ranking.ofAsked().indexOf(capacity) + 1)
                .put("limit", capacity.limit().label())
                .put("reason", capacity.exists() ? null : new Conclusion(ranking).whyNoRate(capacity))
                .put("target_missed_pct", ranking.target().percent())
                .put("worst_class", capacity.point().className())
                .put("background_mb_per_s", ScoreJson.round(capacity.backgroundMegabytesPerSecond()));
        json.setAll(ResultJson.of(capacity.result()));
        return ResultJson.putDetails(json, capacity.result());
    }
}
