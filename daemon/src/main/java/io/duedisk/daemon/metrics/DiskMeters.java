package io.duedisk.daemon.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.duedisk.daemon.core.Access;
import io.duedisk.drive.Timing;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** What the disk does with its time. */
final class DiskMeters {
    /** The parts of an access. The paper's disk has only a seek and its constant, which counts as overhead. */
    private enum Part {
        SEEK,
        ROTATION,
        TRANSFER,
        OVERHEAD;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        long nanosOf(Timing timing) {
            return switch (this) {
                case SEEK -> timing.seekNanos();
                case ROTATION -> timing.rotationNanos();
                case TRANSFER -> timing.transferNanos();
                case OVERHEAD ->
                    timing.serviceNanos() - timing.seekNanos() - timing.rotationNanos() - timing.transferNanos();
            };
        }
    }

    /** From a read-ahead hit, through a 4 ms drive, to the paper's longest seek. */
    private static final double[] SERVICE_MS = {
        0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 100
    };

    private static final Part[] PARTS = Part.values();

    private final Map<Part, Counter> seconds = new EnumMap<>(Part.class);
    private final Counter writeOutSeconds;
    private final Counter busySeconds;
    private final Counter readBytes;
    private final Counter writtenBytes;
    private final Counter readAheadHits;
    private final Timer service;
    private long reportedWriteOutNanos;

    DiskMeters(MeterFactory meters) {
        for (Part part : PARTS) {
            seconds.put(part, timeCounter(meters, part.label()));
        }
        writeOutSeconds = timeCounter(meters, "write_out");
        busySeconds = meters.counter(
                "disk.busy.seconds", "Time that the disk spent on accesses and on writing its cache out");
        readBytes = meters.counter("disk.bytes", "Bytes that accesses moved", "kind", "read");
        writtenBytes = meters.counter("disk.bytes", "Bytes that accesses moved", "kind", "write");
        readAheadHits = meters.counter("read.ahead.hits", "Accesses that the drive's read-ahead served");
        service = meters.timer("service.time", "The time that the disk spent on an access", SERVICE_MS);
    }

    private static Counter timeCounter(MeterFactory meters, String part) {
        return meters.counter("disk.time.seconds", "The disk's busy time, by part", "part", part);
    }

    /** The drive reports a running total, which starts again with each link. */
    void recordWriteOut(long totalNanos) {
        if (totalNanos > reportedWriteOutNanos) {
            writeOutSeconds.increment((totalNanos - reportedWriteOutNanos) / 1e9);
            recordBusy(totalNanos - reportedWriteOutNanos);
        }
        reportedWriteOutNanos = totalNanos;
    }

    void recordBusy(long nanos) {
        busySeconds.increment(nanos / 1e9);
    }

    void record(Access access, Timing timing) {
        for (Part part : PARTS) {
            if (part.nanosOf(timing) > 0) {
                requireNonNull(seconds.get(part)).increment(part.nanosOf(timing) / 1e9);
            }
        }
        recordBusy(timing.serviceNanos());
        (access.kind() == Access.Kind.READ ? readBytes : writtenBytes).increment((double) access.length());
        if (timing.readAheadHit()) {
            readAheadHits.increment();
        }
        service.record(timing.serviceNanos(), NANOSECONDS);
    }

    /** Running totals, by the names that the live page knows: the counts, and from a model each part's seconds. */
    Map<String, Double> totals(boolean modelled) {
        Map<String, Double> totals = new LinkedHashMap<>();
        totals.put("busy", busySeconds.count());
        totals.put("bytes", readBytes.count() + writtenBytes.count());
        totals.put("accesses", (double) service.count());
        if (modelled) {
            seconds.forEach((part, counter) -> totals.put(part.label(), counter.count()));
            totals.put("writeOut", writeOutSeconds.count());
            totals.put("readAheadHits", readAheadHits.count());
        }
        return totals;
    }
}
