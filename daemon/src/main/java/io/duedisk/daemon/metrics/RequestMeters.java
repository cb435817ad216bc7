package io.duedisk.daemon.metrics;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.daemon.core.Request;
import io.duedisk.disk.Status;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;

/** The meters of one kind of request, under one policy or in one class. */
record RequestMeters(Counter requests, Counter deadlines, Counter missed, Timer response) {
    /** Fine around a 4 ms drive's accesses and the paper's deadlines of 36 to 126 ms, and wide enough for saturation. */
    static final double[] WAIT_MS = {
        0.1, 0.25, 0.5, 1, 2.5, 3.5, 5, 6.5, 8, 10, 12.5, 15, 20, 25, 30, 40, 50, 65, 80, 100, 125, 150, 200, 300, 500,
        750, 1e3, 2e3, 3.5e3, 5e3, 7.5e3, 1e4, 3e4, 6e4
    };

    static RequestMeters register(MeterFactory meters, String prefix, String... tags) {
        return new RequestMeters(
                meters.counter(prefix + "requests", "Requests answered", tags),
                meters.counter(prefix + "deadlines", "Requests answered that had a deadline", tags),
                meters.counter(prefix + "missed.deadlines", "Requests that were late, dropped or failed", tags),
                meters.timer(
                        prefix + "response.time",
                        "From arrival to reply, of the requests that were served",
                        WAIT_MS,
                        tags));
    }

    void record(Request request) {
        requests.increment();
        deadlines.increment(request.hasDeadline() ? 1 : 0);
        missed.increment(request.missed() ? 1 : 0);
        if (request.status() == Status.OK) {
            response.record(request.responseNanos(), NANOSECONDS);
        }
    }
}
