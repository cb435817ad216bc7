package io.duedisk.tools.simulate;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.daemon.settings.SettingsJson;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.ScoreJson;
import java.util.EnumSet;

/** Results as JSON. Scripts rely on these names. */
public final class ResultJson {
    private ResultJson() {}

    public static ArrayNode of(SweepResults sweep) {

        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        for (Result result : sweep.results()) {
            ObjectNode json = of(result).put("rank", sweep.rankOf(result));
            Bound bound = sweep.bounds().get(result.workload());
            if (bound != null) {
                double missed = bound.missedPercent().mean();
                json.put("bound_missed_pct", ScoreJson.round(missed)).put("bound_exact", bound.exact());
            }
            array.add(putDetails(json, result));
        }
        return array;
    }

    /** The measures of the paper, whose data files have exactly these fields. */
    public static ObjectNode of(Result result) {
        ObjectNode json = SettingsJson.of(result.settings())
                .put("read_rate", ScoreJson.round(result.workload().readRate()))
                .put("write_rate", ScoreJson.round(result.workload().writeRate()))
                .put("seeds", result.runs().size());
        ScoreJson.putTotals(json, result).put(Measure.SEEK.field(), ScoreJson.round(result.mean(Measure.SEEK)));
        for (Measure measure : EnumSet.range(Measure.MISSED_READS, Measure.SEEK)) {
            json.put(
                    measure.field() + "_ci95",
                    ScoreJson.roundOrNull(result.estimate(measure).margin()));
        }
        ArrayNode areas = json.putArray("missed_by_area_pct");
        result.missedByTenth().forEach(share -> areas.add(ScoreJson.round(share)));
        return json;
    }

    /** Adds the latencies, the classes, every setting in effect, and where a user can have them. */
    public static ObjectNode putDetails(ObjectNode json, Result result) {
        ObjectNode settings = ScoreJson.putDetails(json, result).putObject("settings");
        result.settingsInEffect().toMapInEffect().forEach(settings::put);
        return json.put("availability", result.availability().label());
    }
}
