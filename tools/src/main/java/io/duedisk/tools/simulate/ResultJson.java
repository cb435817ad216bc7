package io.duedisk.tools.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.daemon.settings.SettingsJson;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.score.Measure;
import io.duedisk.tools.score.ScoreJson;
import io.duedisk.workload.file.Csv;
import java.io.IOException;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Results as JSON, and that JSON as CSV. Scripts rely on these names. */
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
        for (int tenth = 0; tenth < 10; tenth++) {
            areas.add(ScoreJson.round(result.missedInTenth(tenth).mean()));
        }
        return json;
    }

    /** Adds the latencies, the classes, every setting in effect, and where a user can have them. */
    public static ObjectNode putDetails(ObjectNode json, Result result) {
        ObjectNode settings = ScoreJson.putDetails(json, result).putObject("settings");
        SettingsLists.inEffect(result.settingsInEffect()).forEach(settings::put);
        return json.put("availability", result.availability().label());
    }

    /** The same fields; an object or an array becomes a column for each part, numbered from 1. What a row lacks is empty. */
    public static void writeCsv(ArrayNode results, Appendable out) throws IOException {
        List<Map<String, String>> rows =
                results.valueStream().map(ResultJson::flatten).toList();
        List<String> header =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();

        Csv.FORMAT.printRecord(out, header.toArray());
        for (Map<String, String> row : rows) {
            Csv.FORMAT.printRecord(
                    out, header.stream().map(name -> row.getOrDefault(name, "")).toArray());
        }
    }

    private static Map<String, String> flatten(JsonNode result) {
        Map<String, String> cells = new LinkedHashMap<>();
        result.forEachEntry((name, value) -> flatten(name, value, cells));
        return cells;
    }

    private static void flatten(String name, JsonNode value, Map<String, String> cells) {
        if (value.isArray()) {
            IntStream.range(0, value.size()).forEach(i -> flatten(name + "_" + (i + 1), value.get(i), cells));
        } else if (value.isObject()) {
            value.forEachEntry((field, part) -> flatten(name + "_" + field, part, cells));
        } else {
            cells.put(name, text(value));
        }
    }

    private static String text(JsonNode value) {
        return value.isDouble() ? Numbers.format(value.asDouble()) : value.asText("");
    }
}
