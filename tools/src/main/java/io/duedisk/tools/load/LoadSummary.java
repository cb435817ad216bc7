package io.duedisk.tools.load;

import com.fasterxml.jackson.databind.JsonNode;
import io.duedisk.platform.text.Numbers;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.score.Count;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.tools.score.Scores;
import io.duedisk.workload.Op;
import java.io.PrintWriter;
import java.util.List;

/** The summary of a live run, for people. It shows what the JSON holds, so the two cannot disagree. */
public final class LoadSummary {
    private LoadSummary() {}

    public static void print(JsonNode json, Scores scores, PrintWriter out) {
        Scorecard score = scores.runs().get(0);
        Table summary = new Table(2)
                .row("reads", missed(score.reads()) + ifAny(json, "dropped_reads", " dropped"))
                .row("writes", missed(score.writes()));
        if (score.of(Op.FLUSH).withDeadline() > 0) {
            summary.row("flushes", missed(score.of(Op.FLUSH)));
        }
        summary.row(
                        "late",
                        "by " + figure(json, "mean_late_ms") + " ms on average, " + figure(json, "max_late_ms")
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
        out.println(scores.basis());
    }

    private static String lag(JsonNode json, String percentile) {
        return Numbers.format(json.path("generator_lag_ms").path(percentile).asDouble(), 2);
    }

    private static String missed(Count count) {
        return count.total() + " sent" + (count.total() == 0 ? "" : ", " + count.describeMisses());
    }

    private static String ifAny(JsonNode json, String field, String what) {
        return json.path(field).asLong() == 0 ? "" : "; " + json.path(field).asText() + what;
    }

    private static String figure(JsonNode json, String field) {
        return Numbers.format(json.path(field).asDouble(), 1);
    }
}
