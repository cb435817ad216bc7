package io.duedisk.tools.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.file.Csv;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes an array of JSON objects as CSV. */
public final class JsonAsCsv {
    private JsonAsCsv() {}

    /** An inner object or an array becomes a column for each part, numbered from 1. What a row lacks is empty. */
    public static void write(ArrayNode results, Appendable out) throws IOException {
        List<Map<String, String>> rows =
                results.valueStream().map(JsonAsCsv::flatten).toList();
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
