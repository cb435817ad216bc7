package io.duedisk.tools.load;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.client.DiskException;
import io.duedisk.client.Reply;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.text.Numbers;
import io.duedisk.text.Printable;
import io.duedisk.tools.workload.Arrival;
import io.duedisk.tools.workload.ScoreJson;
import io.duedisk.tools.workload.Scorecard;
import java.util.List;
import org.HdrHistogram.Histogram;

/** What a live run has seen so far. Every time is counted from when a request should have been sent. Thread-safe. */
public final class LoadStats {
    private static final int SIGNIFICANT_DIGITS = 3;
    private static final double[] PERCENTILES = {50, 90, 99, 99.9};

    private final DiskModel disk;
    private final Scorecard score = new Scorecard();
    private final Histogram readLatency = new Histogram(SIGNIFICANT_DIGITS);
    private final Histogram writeLatency = new Histogram(SIGNIFICANT_DIGITS);
    private final Histogram lag = new Histogram(SIGNIFICANT_DIGITS);
    private long sent;
    private long answered;
    private long mostOutstanding;
    private long errors;
    private long abandoned;
    private String firstError = "";
    private long lastDueNanos;
    private long lastAnswerNanos;

    public LoadStats(DiskModel disk) {
        this.disk = disk;
    }

    synchronized void sent(Arrival arrival, long lagNanos) {
        sent++;
        mostOutstanding = Math.max(mostOutstanding, outstanding());
        lastDueNanos = arrival.timeNanos();
        lag.recordValue(lagNanos);
    }

    synchronized void served(Arrival arrival, Reply reply, long latencyNanos) {
        answered++;
        lastAnswerNanos = Math.max(lastAnswerNanos, arrival.timeNanos() + latencyNanos);
        if (arrival.write()) {
            score.write(arrival.hasDeadline(), reply.missed());
            writeLatency.recordValue(latencyNanos);
        } else {
            score.readServed(arrival.hasDeadline(), latencyNanos - arrival.budgetNanos(), tenthOf(arrival));
            readLatency.recordValue(latencyNanos);
        }
    }

    /** A request that was dropped or failed; or was {@code givenUp} when the run was stopped, which is no error. */
    synchronized void lost(Arrival arrival, Throwable cause, boolean givenUp) {
        answered++;
        boolean dropped = cause instanceof DiskException failure && failure.status() == Status.DROPPED;
        if (arrival.write()) {
            score.write(arrival.hasDeadline(), true);
        } else {
            score.readLost(arrival.hasDeadline(), dropped, tenthOf(arrival));
        }
        if (givenUp) {
            abandoned++;
        } else if (!dropped && errors++ == 0) {
            firstError = Printable.cause(cause);
        }
    }

    private int tenthOf(Arrival arrival) {
        return disk.tenthOf(disk.trackOf(arrival.offset()));
    }

    synchronized long outstanding() {
        return sent - answered;
    }

    synchronized long answered() {
        return answered;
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
        return Numbers.format(lastDueNanos / 1e9, 0) + " s: " + sent + " sent, " + outstanding()
                + " outstanding; missed "
                + Numbers.format(score.reads().missedPercent(), 1) + "% of reads"
                + (score.writes().total() > 0
                        ? ", " + Numbers.format(score.writes().missedPercent(), 1) + "% of writes"
                        : "")
                + (errors > 0 ? "; " + errors + " errors" : "");
    }

    /** The summary. Scripts rely on these names. */
    public synchronized ObjectNode toJson() {
        long served = readLatency.getTotalCount() + writeLatency.getTotalCount();
        long durationNanos = Math.max(lastDueNanos, lastAnswerNanos);
        ObjectNode json = ScoreJson.put(JsonNodeFactory.instance.objectNode(), List.of(score))
                .put("errors", errors)
                .put("abandoned", abandoned)
                .put("duration_s", ScoreJson.round(durationNanos / 1e9))
                .put("offered_rate", rate(sent, lastDueNanos))
                .put("achieved_rate", rate(served, durationNanos));
        putPercentiles(json.putObject("read_latency_ms"), readLatency);
        putPercentiles(json.putObject("write_latency_ms"), writeLatency);
        putPercentiles(json.putObject("generator_lag_ms"), lag);
        return json;
    }

    private static double rate(long count, long nanos) {
        return nanos == 0 ? 0 : ScoreJson.round(count * 1e9 / nanos);
    }

    private static void putPercentiles(ObjectNode json, Histogram nanos) {
        for (double percentile : PERCENTILES) {
            json.put("p" + Numbers.format(percentile).replace(".", ""), nanos.getValueAtPercentile(percentile) / 1e6);
        }
        json.put("max", nanos.getMaxValue() / 1e6);
    }
}
