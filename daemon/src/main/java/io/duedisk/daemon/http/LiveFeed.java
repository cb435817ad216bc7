package io.duedisk.daemon.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.duedisk.daemon.metrics.ClassMetrics;
import io.duedisk.daemon.metrics.HeadPath;
import io.duedisk.daemon.metrics.Metrics;
import io.duedisk.daemon.metrics.RequestCounts;
import io.duedisk.daemon.metrics.Snapshot;
import io.duedisk.daemon.metrics.StatusReport;
import io.duedisk.daemon.settings.Availability;
import io.duedisk.drive.Mechanics;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the live page draws. It belongs to the HTTP thread, and asks the scheduler's thread for a copy of its state a
 * few times a second at most, however many browsers there are and however slow.
 */
public final class LiveFeed {
    private static final int SECONDS_KEPT = 180;
    private static final int CLASS_WINDOW_SECONDS = 10;
    private static final long FRESH_NANOS = MILLISECONDS.toNanos(200);

    private record Sample(
            Snapshot snapshot,
            List<String> changes,
            RequestCounts total,
            Map<String, ClassMetrics.Totals> classes,
            Map<String, Double> disk) {}

    private final Supplier<Snapshot> snapshot;
    private final Supplier<List<HeadPath.Step>> trail;
    private final Metrics metrics;
    private final ArrayDeque<Sample> history = new ArrayDeque<>();
    private final SettingsComparison comparison = new SettingsComparison();
    private byte @Nullable [] json;
    private long renderedNanos;

    public LiveFeed(Supplier<Snapshot> snapshot, Supplier<List<HeadPath.Step>> trail, Metrics metrics) {
        this.snapshot = snapshot;
        this.trail = trail;
        this.metrics = metrics;
    }

    /** To be called once a second. */
    public void sample() {
        try {
            RequestCounts total = metrics.total();
            Snapshot now = snapshot.get();
            List<String> changes = history.isEmpty()
                    ? List.of()
                    : SettingsComparison.changes(history.getLast().snapshot.settings(), now.settings());
            history.addLast(new Sample(now, changes, total, metrics.classes().totals(), metrics.diskTotals()));
            comparison.sample(now.inEffect(), now.lastSwapMillis(), total);
        } catch (CompletionException | RejectedExecutionException e) {
            return; // The routes say that the scheduler does not answer; an exception here would end the sampling.
        }
        if (history.size() > SECONDS_KEPT + 1) {
            history.removeFirst();
        }
    }

    byte[] json() {
        if (json == null || System.nanoTime() - renderedNanos > FRESH_NANOS) {
            json = render().toString().getBytes(UTF_8);
            renderedNanos = System.nanoTime();
        }
        return json;
    }

    private JsonNode render() {
        List<HeadPath.Step> steps = trail.get();
        Snapshot now = snapshot.get();
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("nowMs", NANOSECONDS.toMillis(now.uptimeNanos()));
        root.set("status", StatusReport.of(now, metrics.total()));
        ArrayNode samples = root.putArray("history");
        for (Sample sample : history) {
            Snapshot then = sample.snapshot;
            ObjectNode json = samples.addObject();
            sample.disk.forEach(json::put);
            sample.changes.forEach(json.putArray("changes")::add);
            put(json, sample.total)
                    .put("ms", NANOSECONDS.toMillis(then.uptimeNanos()))
                    .put("queued", then.levels().readsQueued())
                    .put("buffered", then.levels().framesUsed())
                    .put("waiting", then.levels().writersWaiting())
                    .put("commands", then.drive().commands())
                    .put("queueDepth", then.queueDepth());
            if (!now.isRealDisk()) {
                json.put("cachedMb", (double) then.drive().cachedBytes() / 1e6)
                        .put("cacheCapacityMb", (double) then.cacheCapacityBytes() / 1e6);
            }
        }
        putComparison(root.putArray("comparison"), now);
        putClasses(root.putArray("classes"));
        ArrayNode path = root.putArray("trail");
        for (HeadPath.Step step : steps) {
            path.addObject()
                    .put("startMs", step.startMs())
                    .put("endMs", step.endMs())
                    .put("track", step.track())
                    .put("write", step.write())
                    .put("missed", step.missed());
        }
        return root;
    }

    private void putComparison(ArrayNode rows, Snapshot now) {
        Mechanics disk = now.mechanics();
        if (disk == null) {
            return;
        }
        for (SettingsComparison.Row row : comparison.rows(now.inEffect())) {
            Availability availability = row.settings().availabilityOn(disk);
            ObjectNode json = put(rows.addObject(), row.counts())
                    .put("policy", row.settings().policy().label())
                    .put("availability", availability.label())
                    .put("meaning", availability.meaning())
                    .put("flushes", row.counts().flushes())
                    .put("missedFlushes", row.counts().missedFlushes())
                    .put("active", row.active())
                    .put("lateReads", row.counts().lateReads())
                    .put("tardyMs", row.counts().tardyMs());
            row.differences().forEach(json.putArray("differences")::add);
        }
    }

    /** What each class that has made a request did in the last few seconds. */
    private void putClasses(ArrayNode classes) {
        if (history.isEmpty()) {
            return;
        }
        Sample from = List.copyOf(history).get(Math.max(0, history.size() - 1 - CLASS_WINDOW_SECONDS));
        Sample to = history.getLast();
        to.classes.forEach((name, totals) -> {
            ClassMetrics.Totals recent = totals.since(from.classes.getOrDefault(name, ClassMetrics.Totals.ZERO));
            if (totals.requests() > 0) {
                classes.addObject()
                        .put("name", name)
                        .put("seconds", (to.snapshot.uptimeNanos() - from.snapshot.uptimeNanos()) / 1e9)
                        .put("deadlines", recent.deadlines())
                        .put("missed", recent.missed())
                        .put("served", recent.served())
                        .put("bytes", recent.bytes())
                        .put("responseMs", recent.responseMs());
            }
        });
    }

    private static ObjectNode put(ObjectNode json, RequestCounts tally) {
        return json.put("requests", tally.requests())
                .put("reads", tally.reads())
                .put("writes", tally.writes())
                .put("missedReads", tally.missedReads())
                .put("missedWrites", tally.missedWrites());
    }
}
