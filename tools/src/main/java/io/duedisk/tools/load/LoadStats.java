package io.duedisk.tools.load;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.score.Count;
import io.duedisk.tools.score.Distribution;
import io.duedisk.tools.score.ScoreJson;
import io.duedisk.tools.score.Scorecard;
import io.duedisk.tools.score.Scores;
import io.duedisk.tools.score.Verdict;
import io.duedisk.workload.Arrival;
import io.duedisk.workload.Op;
import io.duedisk.workload.Traffic;
import io.duedisk.workload.Workload;
import org.jspecify.annotations.Nullable;

/** What a live run has seen so far: its scorecard, and how the generator and the connections fared. Thread-safe. */
public final class LoadStats {
    private final Scorecard score;

    private final Distribution lag = new Distribution();
    private long sent;
    private long answered;
    private long transfersSent;
    private long transfersServed;
    private long mostOutstanding;
    private long errors;
    private long abandoned;
    private String firstError = "";
    private long lastDueNanos;
    private long lastAnswerNanos;

    LoadStats(Workload workload) {
        score = new Scorecard(workload.disk(), workload.classes());
    }

    synchronized void sent(Arrival arrival, long lagNanos) {
        sent++;
        transfersSent += arrival.op() == Op.FLUSH ? 0 : 1;
        mostOutstanding = Math.max(mostOutstanding, outstanding());
        lastDueNanos = Math.max(lastDueNanos, arrival.timeNanos());
        lag.add(lagNanos);
    }

    /** A request that was {@code givenUp} when the run was stopped is no error, and nor is one that was dropped. */
    synchronized void finished(Verdict verdict, @Nullable Throwable failure, boolean givenUp) {
        answered++;
        score.add(verdict);

        if (failure == null) {
            transfersServed += verdict.request().op() == Op.FLUSH ? 0 : 1;
            lastAnswerNanos = Math.max(lastAnswerNanos, verdict.finishNanos());
        } else if (givenUp) {
            abandoned++;
        } else if (verdict.status() != Status.DROPPED) {
            failed(failure);
        }
    }

    synchronized void failed(Throwable failure) {
        if (errors++ == 0) {
            firstError = Printable.cause(failure);
        }
    }

    synchronized void close(Traffic traffic) {
        score.close(traffic);
    }

    synchronized long outstanding() {
        return sent - answered;
    }

    public synchronized long mostOutstanding() {
        return mostOutstanding;
    }

    public synchronized long errors() {
        return errors;
    }

    public synchronized String firstError() {
        return firstError;
    }

    public synchronized String progress() {
        return Numbers.format(lastDueNanos / 1e9, 0) + " s: " + sent + " sent, " + outstanding() + " outstanding"
                + missed(score.reads(), "reads") + missed(score.writes(), "writes")
                + missed(score.of(Op.FLUSH), "flushes") + (errors > 0 ? "; " + errors + " errors" : "");
    }

    private static String missed(Count count, String kind) {
        return count.withDeadline() == 0 ? "" : "; missed " + Numbers.format(count.missedPercent(), 1) + "% of " + kind;
    }

    /** The summary. Scripts rely on these names. */
    public synchronized ObjectNode toJson() {
        long durationNanos = Math.max(lastDueNanos, lastAnswerNanos);
        Scores scores = scores();
        ObjectNode json = ScoreJson.putTotals(JsonNodeFactory.instance.objectNode(), scores)
                .put("errors", errors)
                .put("abandoned", abandoned)
                .put("duration_s", ScoreJson.round(durationNanos / 1e9))
                .put("offered_rate", rate(transfersSent, lastDueNanos))
                .put("achieved_rate", rate(transfersServed, durationNanos));
        lag.percentiles().putInto(json, "generator_lag_ms");
        return ScoreJson.putDetails(json, scores);
    }

    public synchronized Scores scores() {
        return Scores.of(score);
    }

    private static double rate(long count, long nanos) {
        return nanos == 0 ? 0 : ScoreJson.round(count * 1e9 / nanos);
    }
}
