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
import java.util.Map;

/** Capacities as JSON. Scripts rely on these names. */
public final class CapacityJson {
    private CapacityJson() {}

    /** Of the settings that were asked for, best first. */
    public static ArrayNode of(List<Ranking> rankings) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        rankings.stream()
                .flatMap(ranking ->
                        ranking.ofAsked().stream().map(capacity -> Map.entry(capacity, of(ranking, capacity))))
                .sorted(Comparator.comparingDouble(row -> -row.getKey().carried()))
                .forEach(row -> array.add(row.getValue()));
        return array;
    }

    /** One row. */
    public static ObjectNode of(Ranking ranking, Capacity capacity) {
        boolean known = capacity.limit() != Limit.TOO_FEW;
        boolean counted = ranking.load().isCounted();
        boolean bounded = capacity.exists() && capacity.limit() != Limit.NONE;
        double scale = capacity.amount() / capacity.variation().base();
        ObjectNode json = SettingsJson.of(capacity.settings())
                .put("rate", known ? ScoreJson.round(capacity.rate()) : null)
                .put("rate_ci95", bounded && !counted ? ScoreJson.round(capacity.margin()) : null)
                .put("ratio_to_mq_deadline", known ? ScoreJson.roundOrNull(ranking.ratio(capacity)) : null)
                .put("scale", known ? ScoreJson.round(scale) : null)
                .put("rank", ranking.ofAsked().indexOf(capacity) + 1)
                .put("limit", capacity.limit().label())
                .put("reason", capacity.exists() ? null : new Shortfall(ranking, capacity).explain())
                .put("target_missed_pct", ranking.target().percent())
                .put("worst_class", capacity.point().className())
                .put("background_mb_per_s", ScoreJson.round(capacity.backgroundMegabytesPerSecond()));
        json.setAll(ResultJson.of(capacity.result()));
        return ResultJson.putDetails(json, capacity.result())
                .put("by", capacity.variation().by().label())
                .put("count", known && counted ? (Long) Math.round(capacity.amount()) : null)
                .put("interval_low", bounded ? end(capacity.interval().low(), counted) : null)
                .put("interval_high", bounded ? end(capacity.interval().high(), counted) : null);
    }

    private static Double end(double amount, boolean counted) {
        return counted ? Math.floor(amount) : ScoreJson.round(amount);
    }
}
