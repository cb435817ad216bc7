package io.duedisk.tools.score;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** In milliseconds; all zero if there was nothing to time. */
public record Percentiles(double p50, double p90, double p99, double p999, double max) {

    public void putInto(ObjectNode json, String field) {
        json.putObject(field)
                .put("p50", p50)
                .put("p90", p90)
                .put("p99", p99)
                .put("p999", p999)
                .put("max", max);
    }
}
