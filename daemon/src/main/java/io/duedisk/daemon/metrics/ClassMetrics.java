package io.duedisk.daemon.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.core.Zeroing;
import io.duedisk.disk.Status;
import io.duedisk.platform.text.ClassNames;
import io.micrometer.core.instrument.Counter;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The counters and histograms of each class. Clients choose the names, so their number is bounded; and a class is only a
 * label, so one too many is counted as {@code other} instead of being refused.
 */
public final class ClassMetrics {
    static final String OVERFLOW = "other";

    private static final Logger LOG = LoggerFactory.getLogger(ClassMetrics.class);

    /** One class's reads and writes together, since the daemon started. The deadlines include those of its flushes. */
    public record Totals(long requests, long deadlines, long missed, long bytes, long served, double responseMs) {
        public static final Totals ZERO = new Totals(0, 0, 0, 0, 0, 0);

        public Totals since(Totals earlier) {
            return new Totals(
                    requests - earlier.requests,
                    deadlines - earlier.deadlines,
                    missed - earlier.missed,
                    bytes - earlier.bytes,
                    served - earlier.served,
                    responseMs - earlier.responseMs);
        }
    }

    private record Meters(ByKind<RequestMeters> requests, ByKind<Counter> bytes) {
        Totals totals() {
            return new Totals(
                    (long) requests.sum(kind -> kind.requests().count()),
                    (long) requests.sumWithFlushes(kind -> kind.deadlines().count()),
                    (long) requests.sumWithFlushes(kind -> kind.missed().count()),
                    (long) bytes.sum(Counter::count),
                    (long) requests.sum(kind -> (double) kind.response().count()),
                    requests.sum(kind -> kind.response().totalTime(MILLISECONDS)));
        }
    }

    private final MeterFactory factory;
    private final Map<String, Meters> byName = new ConcurrentHashMap<>();

    ClassMetrics(MeterFactory factory) {
        this.factory = factory;
        register(ClassNames.DEFAULT);
    }

    /** Registers a class at zero, ahead of its first request, and returns the name under which it is counted. */
    public String admit(String name) {
        if (byName.containsKey(name)) {
            return name;
        }
        if (byName.size() <= ClassNames.MOST_CLASSES) {
            return register(name);
        }
        if (!byName.containsKey(OVERFLOW)) {
            LOG.warn(
                    "{} classes have been named; until a restart, new ones count as '{}'",
                    ClassNames.MOST_CLASSES,
                    OVERFLOW);
            register(OVERFLOW);
        }
        return OVERFLOW;
    }

    private String register(String name) {
        String help = "Data read or written by the requests that were served";
        byName.put(
                name,
                new Meters(
                        ByKind.create(kind -> RequestMeters.register(factory, "class.", "class", name, "kind", kind)),
                        ByKind.create(kind -> factory.counter("class.bytes", help, "class", name, "kind", kind))));
        return name;
    }

    void answered(Request request) {
        Meters meters = requireNonNull(byName.get(request.className()), "the class was not admitted");
        meters.requests.of(request).record(request);
        if (request.status() == Status.OK && !(request instanceof Zeroing)) {
            meters.bytes.of(request).increment((double) request.length());
        }
    }

    /** By name. Any thread may ask. */
    public Map<String, Totals> totals() {
        Map<String, Totals> totals = new TreeMap<>();
        byName.forEach((name, meters) -> totals.put(name, meters.totals()));
        return totals;
    }
}
