package io.duedisk.tools.capacity;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.simulate.SettingsLists;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Every policy's capacity under one load.
 *
 * @param capacities best first, with the baseline's among them
 * @param asked the settings that the user named
 */
public record Ranking(ScalableLoad load, MissTarget target, List<Capacity> capacities, List<Settings> asked) {
    /** What Linux would do. */
    public static final PolicyKind BASELINE = PolicyKind.MQ_DEADLINE;

    public Ranking {
        capacities = capacities.stream()
                .sorted(Comparator.comparingDouble((Capacity each) -> -each.rate())
                        .thenComparingDouble(each -> each.point().missedPercent()))
                .toList();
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

    /** If it was given several settings, the best of them. */
    public Capacity baseline() {
        return capacities.stream()
                .filter(each -> each.settings().policy() == BASELINE)
                .findFirst()
                .orElseThrow();
    }

    /** Empty if the baseline is within the target at no rate. */
    public OptionalDouble ratio(Capacity capacity) {
        return baseline().exists()
                ? OptionalDouble.of(capacity.rate() / baseline().rate())
                : OptionalDouble.empty();
    }

    /** The policy, with the settings in which its rows differ. */
    public String nameOf(Capacity capacity) {
        return SettingsLists.nameAmong(capacity.settings(), asked, key -> true);
    }
}
