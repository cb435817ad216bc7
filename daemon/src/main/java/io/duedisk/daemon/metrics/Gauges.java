package io.duedisk.daemon.metrics;

import io.duedisk.daemon.core.Request;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.policy.Tunable;
import io.duedisk.daemon.policy.Tuning;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.ToDoubleFunction;

/** The catalogue of gauges. They read a {@link Snapshot}, so one scrape shows one instant and takes no lock. */
public final class Gauges {
    private final MeterRegistry registry;
    private volatile Snapshot shown;

    public Gauges(MeterRegistry registry, Snapshot first, IntSupplier connections, IntSupplier throttled) {
        this.registry = registry;
        shown = first;
        gauge("queue.depth", "Reads waiting for the disk", now -> now.levels().readsQueued());
        gauge(
                "buffer.used.frames",
                "Frames of the k-buffer in use",
                now -> now.levels().framesUsed());
        gauge(
                "buffer.capacity.frames",
                "The size k of the k-buffer",
                now -> now.settings().bufferSize());
        gauge(
                "writers.waiting",
                "Writes waiting for a frame",
                now -> now.levels().writersWaiting());
        gauge(
                "head.track",
                "The track that the head is on, or moving to",
                now -> now.levels().head());
        gauge(
                "emulator.up",
                "1 while the emulator is connected",
                now -> now.link().isUp() ? 1 : 0);
        gauge("healthy", "1 while /health answers 200", now -> now.isHealthy() ? 1 : 0);
        gauge(
                "storage.failing",
                "1 while there is an uncleared storage error",
                now -> now.storageError().isEmpty() ? 0 : 1);
        gauge("connections", "Client connections, native and NBD", now -> connections.getAsInt());
        gauge("throttled.connections", "Connections held back by a limit", now -> throttled.getAsInt());
        gauge(
                "last.swap.timestamp.seconds",
                "When the settings last changed; 0 if never",
                now -> now.lastSwapMillis() / 1e3);
        drive();
        settings();
        jvm();
    }

    public void show(Snapshot snapshot) {
        shown = snapshot;
    }

    private void drive() {
        gauge(
                "real.disk",
                "1 for a real disk, which has no series that only a model could give",
                now -> now.isRealDisk() ? 1 : 0);
        gauge("drive.queue.depth", "The most commands that the daemon keeps in the drive", Snapshot::queueDepth);
        gauge("drive.commands", "Commands in the drive", now -> now.drive().commands());
        gauge(
                "drive.cache.bytes",
                "Writes in the drive's cache",
                now -> now.drive().cachedBytes());
        gauge(
                "drive.cache.capacity.bytes",
                "The size of the drive's write cache; 0 when off",
                Snapshot::cacheCapacityBytes);
    }

    private void settings() {
        for (PolicyKind policy : PolicyKind.values()) {
            gauge(
                    "policy.active",
                    "1 for the policy in effect",
                    now -> now.settings().policy() == policy ? 1 : 0,
                    "policy",
                    policy.label());
        }
        for (String label : List.of("none", "space", "time", "auto")) {
            gauge(
                    "buffer.policy.active",
                    "1 for the buffer policy in effect",
                    now -> now.settings().bufferPolicyLabel().equals(label) ? 1 : 0,
                    "buffer_policy",
                    label);
        }
        gauge("space.threshold.frames", "The setting F", now -> now.settings().spaceThreshold());
        gauge(
                "expected.write.rate",
                "Writes a second, as set or as estimated",
                now -> now.levels().writeRate());
        gauge(
                "max.wait.seconds",
                "The setting; +Inf when off",
                now -> seconds(now.inEffect().maxWaitNanos()));
        for (Tunable tunable : Tuning.DEFAULT.values().keySet()) {
            gauge(
                    tunable.key().replace('-', '.') + "." + tunable.unit(),
                    "The " + PolicyKind.having(tunable) + " setting: " + tunable.help(),
                    now -> tunable.inUnits(now.settings().tuning().get(tunable)));
        }
    }

    /** Micrometer's binders for the processor and the collector have names that promtool refuses, or appear late. */
    private void jvm() {
        new JvmMemoryMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        Gauge.builder("jvm.threads.live.threads", ManagementFactory.getThreadMXBean()::getThreadCount)
                .description("Live threads")
                .register(registry);
        FunctionCounter.builder("process.cpu.seconds", registry, any -> cpuSeconds())
                .description("Processor time that the daemon has used")
                .register(registry);
        FunctionCounter.builder("jvm.gc.time.seconds", registry, any -> collectorSeconds())
                .description("Time spent collecting garbage")
                .register(registry);
    }

    private void gauge(String name, String help, ToDoubleFunction<Snapshot> value, String... tags) {
        Gauge.builder(MeterFactory.PREFIX + name, () -> value.applyAsDouble(shown))
                .description(help)
                .tags(tags)
                .register(registry);
    }

    private static double seconds(long nanos) {
        return nanos == Request.NEVER ? Double.POSITIVE_INFINITY : nanos / 1e9;
    }

    private static double cpuSeconds() {
        return ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElse(Duration.ZERO)
                        .toMillis()
                / 1e3;
    }

    private static double collectorSeconds() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                        .sum()
                / 1e3;
    }
}
