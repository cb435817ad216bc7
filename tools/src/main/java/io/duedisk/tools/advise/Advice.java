package io.duedisk.tools.advise;

import static java.util.Objects.requireNonNull;

import io.duedisk.drive.Mechanics;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.workload.Op;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the search found.
 *
 * @param tiers those that apply, in their order
 */
public record Advice(
        Ranking ranking, LinuxChoices choices, Map<Tier, Capacity> tiers, Optional<Cap> cap, int settingsTried) {
    /**
     * A way to meet the target without priorities.
     *
     * @param megabytesPerSecond the cap on each background class
     * @param outcome the load that it was found for, and how that fared
     */
    record Cap(Map<String, Double> megabytesPerSecond, Capacity outcome) {}

    Capacity shipped() {
        return requireNonNull(tiers.get(Tier.LINUX_DEFAULT));
    }

    Capacity tuned() {
        return requireNonNull(tiers.get(Tier.LINUX_TUNED));
    }

    /** In ms under tuned Linux, of the class's slowest kind of request. */
    double p99Of(String className) {
        return Stream.of(Op.values())
                .mapToDouble(
                        op -> tuned().result().latencies().of(className, op).p99())
                .max()
                .orElseThrow();
    }

    Mechanics disk() {
        return ranking.load().workload().mechanics();
    }
}
