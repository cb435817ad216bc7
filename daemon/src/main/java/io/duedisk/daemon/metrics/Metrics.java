package io.duedisk.daemon.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.daemon.core.Cause;
import io.duedisk.daemon.core.MapQuery;
import io.duedisk.daemon.core.Read;
import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.link.AccessResult;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Timing;
import io.duedisk.drive.model.DriveLevels;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The catalogue of counters and histograms; {@link ClassMetrics} and {@link Gauges} have the rest. Every combination of labels is registered at
 * zero, or Prometheus would miss its first event. A request counts for the policy that was in effect when it ended.
 */
public final class Metrics {

    private static final double[] OVERHEAD_MS = {
        1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 50
    };
    private static final double[] SEEK_TRACKS = {
        1, 10, 25, 50, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6, 3e6, 1e7
    };

    /** What only a model can tell. */
    private static final List<String> MODELLED = List.of(
            "disk.time.seconds",
            "read.ahead.hits",
            "seek.distance.tracks",
            "emulator.timer.lateness",
            "head.track",
            "drive.cache.");

    private record PolicyMeters(
            ByKind<RequestMeters> requests,
            Timer tardiness,
            List<Counter> missesByTenth,
            DistributionSummary seek,
            Timer decision) {}

    private final Map<PolicyKind, PolicyMeters> byPolicy = new EnumMap<>(PolicyKind.class);
    private final Map<Status, Counter> failures = new EnumMap<>(Status.class);
    private final HeadPath headPath = new HeadPath();
    private final MeterFactory meters;
    private final ClassMetrics classes;
    private final Counter cancelled;
    private final Counter bufferHits;
    private final DiskMeters disk;
    private final Map<Cause, Counter> outsidePolicy = new EnumMap<>(Cause.class);
    private final Counter storageErrors;
    private final Timer timerLateness;

    /** Nothing is recorded before there is a disk. */
    private volatile Mechanics drive = PaperMechanics.DEFAULT;

    public Metrics(MeterRegistry registry) {
        meters = new MeterFactory(registry);
        for (PolicyKind policy : PolicyKind.values()) {
            byPolicy.put(policy, register(meters, policy.label()));
        }
        Set<Status> answers = EnumSet.range(Status.DROPPED, Status.STOPPING);
        answers.addAll(List.of(Status.NO_SPACE, Status.READ_ONLY));
        for (Status status : answers) {
            String label = status.name().toLowerCase(Locale.ROOT);
            failures.put(
                    status, meters.counter("failed.requests", "Requests answered with a failure", "status", label));
        }
        classes = new ClassMetrics(meters);
        cancelled = meters.counter("cancelled.requests", "Requests given up because their client disconnected");
        bufferHits = meters.counter("buffer.hits", "Reads answered from the k-buffer alone");
        disk = new DiskMeters(meters);
        outsidePolicy.put(
                Cause.MAX_WAIT,
                meters.counter("forced.dispatches", "Accesses chosen by max-wait and not by the policy"));
        for (Cause cause : EnumSet.complementOf(EnumSet.of(Cause.POLICY, Cause.MAX_WAIT))) {
            String label = cause.name().toLowerCase(Locale.ROOT);
            outsidePolicy.put(
                    cause,
                    meters.counter(
                            "awaited.dispatches",
                            "Writes forced by a flush or the like, and not by max-wait",
                            "cause",
                            label));
        }
        storageErrors = meters.counter("storage.errors", "Accesses and syncs that the storage failed");
        timerLateness =
                meters.timer("emulator.timer.lateness", "How much later than the model an access ended", OVERHEAD_MS);
    }

    private static PolicyMeters register(MeterFactory meters, String policy) {
        List<Counter> missesByTenth = IntStream.rangeClosed(1, 10)
                .mapToObj(area -> meters.counter(
                        "missed.reads.by.area",
                        "Missed reads in each tenth of the disk",
                        "policy",
                        policy,
                        "area",
                        "%02d".formatted(area)))
                .toList();
        return new PolicyMeters(
                ByKind.create(kind -> RequestMeters.register(meters, "", "kind", kind, "policy", policy)),
                meters.timer(
                        "tardiness",
                        "How late the reads were that were served late",
                        RequestMeters.WAIT_MS,
                        "policy",
                        policy),
                missesByTenth,
                meters.histogram(
                        "seek.distance.tracks",
                        "Tracks that the head crossed for an access",
                        SEEK_TRACKS,
                        "policy",
                        policy),
                meters.timer("decision.time", "Time taken to choose an access", OVERHEAD_MS, "policy", policy));
    }

    private PolicyMeters of(PolicyKind policy) {
        return requireNonNull(byPolicy.get(policy));
    }

    /** A real disk loses the series that it cannot give, as a zero would be taken for a measurement. */
    public void attached(Mechanics mechanics) {
        drive = mechanics;
        if (!mechanics.isModelled()) {
            MODELLED.forEach(meters::removeStartingWith);
        }
    }

    public void answered(Request request, PolicyKind policy) {
        Status status = request.status();
        if (status != Status.OK) {
            requireNonNull(failures.get(status)).increment();
        }
        if (status == Status.INVALID
                || status == Status.OUT_OF_RANGE
                || status == Status.READ_ONLY
                || request instanceof MapQuery) {
            return; // A client's mistake, or a map, says nothing about the policy.
        }
        classes.answered(request);
        PolicyMeters ofPolicy = of(policy);
        ofPolicy.requests.of(request).record(request);
        if (request instanceof Read read) {
            DiskModel layout = drive.layout();
            bufferHits.increment(read.isBufferHit() ? 1 : 0);
            if (read.missed() && layout.contains(read.offset(), 1)) {
                ofPolicy.missesByTenth
                        .get(layout.tenthOf(layout.trackOf(read.offset())))
                        .increment();
            }
            if (read.tardinessNanos() > 0) {
                ofPolicy.tardiness.record(read.tardinessNanos(), NANOSECONDS);
            }
        }
    }

    public ClassMetrics classes() {
        return classes;
    }

    public void cancelled() {
        cancelled.increment();
    }

    public void dispatched(Access access, PolicyKind policy, long decisionNanos) {
        if (!access.kind().movesArm()) {
            return;
        }
        of(policy).decision.record(decisionNanos, NANOSECONDS);
        Counter forced = outsidePolicy.get(access.cause());
        if (forced != null) {
            forced.increment();
        }
    }

    public void completed(AccessResult result, PolicyKind policy, long now) {
        headPath.add(result, drive.layout(), now);
        of(policy).seek.record(result.timing().seekTracks());
        disk.record(result.access(), result.timing());
        timerLateness.record(result.timerLateNanos(), NANOSECONDS);
    }

    /** A model reports a flush's work as writing its cache out. */
    public void flushed(Timing timing) {
        if (!drive.isModelled()) {
            disk.recordBusy(timing.serviceNanos());
        }
    }

    /** Only the scheduler's thread may ask. */
    public List<HeadPath.Step> headPath() {
        return headPath.copy();
    }

    public void driveReported(DriveLevels levels) {
        disk.recordWriteOut(levels.writeOutNanos());
    }

    public void storageFailed() {
        storageErrors.increment();
    }

    /** The disk's running totals, and those of the accesses that were not the policy's choice. */
    public Map<String, Double> diskTotals() {
        Map<String, Double> totals = disk.totals(drive.isModelled());
        outsidePolicy.forEach((cause, counter) ->
                totals.merge(cause == Cause.MAX_WAIT ? "overdue" : "awaited", counter.count(), Double::sum));
        return totals;
    }

    /** Since the daemon started. */
    public RequestCounts tally(PolicyKind policy) {
        PolicyMeters ofPolicy = of(policy);
        ByKind<RequestMeters> kinds = ofPolicy.requests;
        return new RequestCounts(
                (long) kinds.sum(kind -> kind.requests().count()),
                (long) kinds.reads().deadlines().count(),
                (long) kinds.writes().deadlines().count(),
                (long) kinds.reads().missed().count(),
                (long) kinds.writes().missed().count(),
                (long) kinds.flushes().deadlines().count(),
                (long) kinds.flushes().missed().count(),
                ofPolicy.tardiness.count(),
                ofPolicy.tardiness.totalTime(MILLISECONDS));
    }

    public RequestCounts total() {
        return Stream.of(PolicyKind.values()).map(this::tally).reduce(RequestCounts.ZERO, RequestCounts::plus);
    }
}
