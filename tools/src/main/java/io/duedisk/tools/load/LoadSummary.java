package io.duedisk.tools.load;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.score.Scores;
import java.io.PrintWriter;
import java.util.List;

/** The summary of a live run, for people. It shows what the JSON holds, so the two cannot disagree. */
public final class LoadSummary {
    private LoadSummary() {}

    public static void print(JsonNode json, Scores scores, PrintWriter out) {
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
                        "generator lag",
                        lag(json, "p50") + " ms at the median, " + lag(json, "p99") + " ms at p99, " + lag(json, "max")
                                + " ms at most")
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
        ScoreColumns.byClass(List.of(scores), List.of()).print(out);
    }

    private static String lag(JsonNode json, String percentile) {
        return Numbers.format(json.path("generator_lag_ms").path(percentile).asDouble(), 2);
    }

    private static String missed(JsonNode json, String kind) {
        return json.path(kind + "s").asText() + " sent, "
                + json.path("missed_" + kind + "s").asText() + " missed (" + figure(json, "missed_" + kind + "_pct")
                + "%)";
    }

    private static String ifAny(JsonNode json, String field, String what) {
        return json.path(field).asLong() == 0 ? "" : "; " + json.path(field).asText() + what;
    }

    private static String figure(JsonNode json, String field) {
        return Numbers.format(json.path(field).asDouble(), 1);
    }
}
