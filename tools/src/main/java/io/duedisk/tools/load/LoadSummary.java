package io.duedisk.tools.load;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.text.Numbers;
import io.duedisk.tools.console.Table;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;

/** The summary of a live run, for people. It shows what the JSON holds, so the two cannot disagree. */
public final class LoadSummary {
    private LoadSummary() {}

    public static void print(JsonNode json, PrintWriter out) {
        Table summary = new Table(2)
                .row("reads", missed(json, "read") + ifAny(json, "dropped_reads", " dropped"))
                .row("writes", missed(json, "write"))
                .row(
                        "late reads",
                        "by " + figure(json, "mean_tardy_ms") + " ms on average, " + figure(json, "max_tardy_ms")
                                + " ms at most")
                .row(
                        "rate",
                        figure(json, "offered_rate") + "/s offered, " + figure(json, "achieved_rate")
                                + "/s achieved, over " + figure(json, "duration_s") + " s")
                .row(
                        "errors",
                        json.path("errors").asText()
                                + ifAny(json, "abandoned", " unanswered when stopped, counted as missed"));
        if (json.has("verified_pages")) {
            summary.row(
                    "verify",
                    json.path("verified_pages").asText() + " written pages read back, "
                            + json.path("verify_failures").asText() + " wrong");
        }
        summary.print(out);
        out.println();
        Table times = new Table(1).row("ms", "p50", "p90", "p99", "p99.9", "max");
        for (String field : List.of("read_latency", "write_latency", "generator_lag")) {
            JsonNode percentiles = json.path(field + "_ms");
            if (percentiles.path("max").asDouble() > 0) {
                times.row(Stream.concat(
                                Stream.of(field.replace('_', ' ')),
                                percentiles.valueStream().map(ms -> Numbers.format(ms.asDouble(), 2)))
                        .toList());
            }
        }
        times.print(out);
    }

    private static String missed(JsonNode json, String kind) {
        return json.path(kind + "s").asText() + " sent, "
                + json.path("missed_" + kind + "s").asText() + " missed (" + figure(json, "missed_" + kind + "_pct")
                + "%)";
    }

    private static String ifAny(JsonNode json, String field, String what) {
        return json.path(field).asLong() == 0 ? "" : "; " + json.path(field).asText() + what;
    }

    public static String figure(JsonNode json, String field) {
        return Numbers.format(json.path(field).asDouble(), 1);
    }
}
