package io.duedisk.tools.capacity;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Availability;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/**
 * Every policy's capacity under one load.
 *
 * @param capacities best first, with the baseline's among them
 * @param asked the settings that the user named
 */
public record Ranking(ScalableLoad load, Target target, List<Capacity> capacities, List<Settings> asked) {
    public Ranking {
        capacities = capacities.stream()
                .sorted(Comparator.comparingDouble((Capacity each) -> -each.carried())
                        .thenComparingDouble(each -> each.point().missedPercent()))
                .toList();
    }

    /** Whether these settings are Linux as it ships: {@code mq-deadline}, over the whole of the drive's queue. */
    static boolean isBaseline(Settings settings, Mechanics disk) {
        return settings.policy() == PolicyKind.MQ_DEADLINE
                && settings.modeOn(disk).queueDepth() >= disk.firmware().queueDepth();
    }

    /** The baseline that is otherwise like {@code settings}. */
    static Settings baselineBeside(Settings settings, Mechanics disk) {
        Settings linux = settings.with(Map.of("policy", PolicyKind.MQ_DEADLINE.label(), "buffer-policy", "auto"));
        return isBaseline(linux, disk) ? linux : linux.with(Map.of("queue-depth", "auto"));
    }

    /** Without a baseline that the user did not name. */
    public List<Capacity> ofAsked() {
        return capacities.stream()
                .filter(each -> asked.contains(each.settings()))
                .toList();
    }

    public Capacity best() {
        return ofAsked().get(0);
    }

    /** The best that needs no new firmware. The baseline is one such. */
    public Capacity bestOnRealDrive() {
        return first(each -> each.result().availability() != Availability.FIRMWARE);
    }

    /** If it was given several settings, the best of them. */
    public Capacity baseline() {
        return first(each -> isBaseline(each.settings(), load.workload().mechanics()));
    }

    private Capacity first(Predicate<Capacity> wanted) {
        return capacities.stream().filter(wanted).findFirst().orElseThrow();
    }

    /** Empty if the baseline has no capacity. */
    public OptionalDouble ratio(Capacity capacity) {
        return baseline().exists()
                ? OptionalDouble.of(capacity.carried() / baseline().carried())
                : OptionalDouble.empty();
    }
}
