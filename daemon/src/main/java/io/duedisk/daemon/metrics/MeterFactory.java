package io.duedisk.daemon.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.DoubleStream;

/** Registers meters under the project's prefix. */
record MeterFactory(MeterRegistry registry) {
    static final String PREFIX = "duedisk.";

    Counter counter(String name, String help, String... tags) {
        return Counter.builder(PREFIX + name).description(help).tags(tags).register(registry);
    }

    void removeStartingWith(String name) {
        registry.getMeters().stream()
                .filter(meter -> meter.getId().getName().startsWith(PREFIX + name))
                .forEach(registry::remove);
    }

    Timer timer(String name, String help, double[] bucketsMs, String... tags) {
        Duration[] buckets = DoubleStream.of(bucketsMs)
                .mapToObj(ms -> Duration.ofNanos(Math.round(ms * 1e6)))
                .toArray(Duration[]::new);
        return Timer.builder(PREFIX + name)
                .description(help)
                .tags(tags)
                .serviceLevelObjectives(buckets)
                .register(registry);
    }

    DistributionSummary histogram(String name, String help, double[] buckets, String... tags) {
        return DistributionSummary.builder(PREFIX + name)
                .description(help)
                .tags(tags)
                .serviceLevelObjectives(buckets)
                .register(registry);
    }
}
