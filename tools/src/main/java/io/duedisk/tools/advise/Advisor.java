package io.duedisk.tools.advise;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.policy.BackgroundShare;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Availability;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import io.duedisk.tools.advise.Advice.Cap;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Comparison;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.capacity.Screening;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Chooses each tier's settings, and then finds their capacities as {@code capacity} would, on seeds that had no part in the choice. */
public final class Advisor {
    private final ScalableLoad load;
    private final Comparison.Options options;
    private final Mechanics disk;
    private final LinuxChoices choices;
    private volatile Supplier<String> progress = () -> "";

    public Advisor(ScalableLoad load, Comparison.Options options) {
        this.load = load;
        this.options = options;
        disk = load.workload().mechanics();
        choices = new LinuxChoices(disk, ClassProfile.of(load.workload()));
    }

    public Advice run(int threads) {
        try (Screening screening = new Screening(load, options, threads)) {
            progress = () -> "choosing Linux's settings; " + screening.settingsTried() + " tried";
            Map<Tier, Settings> chosen = choose(screening);
            int tried = screening.settingsTried();

            Comparison comparison = new Comparison(
                    options, List.of(load), chosen.values().stream().distinct().toList());
            progress = () -> ("confirming on fresh seeds; " + comparison.progress()).replaceFirst("; $", "");
            Ranking ranking = comparison.run(threads).get(0);
            Map<Tier, Capacity> tiers = new EnumMap<>(Tier.class);
            chosen.forEach((tier, settings) -> tiers.put(tier, capacityOf(settings, ranking)));
            Capacity shipped = capacityOf(LinuxChoices.SHIPPED, ranking);
            Capacity best = requireNonNull(tiers.get(Tier.LINUX_TUNED));
            Capacity tuned = shipped.exists() && !gains(best, shipped) ? shipped : best;
            tiers.put(Tier.LINUX_TUNED, tuned);

            progress = () -> "finding a cap for the background";
            Optional<Cap> cap = tuned.exists() && choices.usesPriorities(tuned.settings())
                    ? new CapSearch(screening, options.target(), tuned, choices.withoutPriorities(tuned.settings()))
                            .run()
                    : Optional.empty();
            return new Advice(ranking, choices, tiers, cap, tried);
        }
    }

    private Map<Tier, Settings> choose(Screening screening) {
        Map<Tier, Settings> chosen = new EnumMap<>(Tier.class);
        chosen.put(Tier.LINUX_DEFAULT, LinuxChoices.SHIPPED);
        chosen.put(Tier.LINUX_TUNED, screening.choose(choices.withoutHints(), choices::near, choices::cost));
        if (!choices.withHints().isEmpty()) {
            chosen.put(Tier.LINUX_HINTS, screening.choose(choices.withHints(), choices::near, choices::cost));
        }
        chosen.put(Tier.DAEMON, ours(PolicyKind.PACED_EDF));
        Settings planning = ours(PolicyKind.LOOKAHEAD);
        if (planning.availabilityOn(disk) == Availability.FIRMWARE) {
            chosen.put(Tier.FIRMWARE, planning);
        }
        return chosen;
    }

    /** Background work may cost half of the target, as it does by default at the default target. */
    private Settings ours(PolicyKind policy) {
        long ppm = Math.round(options.target().percent() * 1e4 / 2);
        return Settings.DEFAULT.with(
                Map.of("policy", policy.label(), BackgroundShare.MISSES.key(), Long.toString(ppm)));
    }

    private static Capacity capacityOf(Settings settings, Ranking ranking) {
        return ranking.capacities().stream()
                .filter(each -> each.settings().equals(settings))
                .findFirst()
                .orElseThrow();
    }

    /** Whether it carries more, beyond the noise. */
    static boolean gains(Capacity capacity, Capacity over) {
        return capacity.carried() * (1 - Screening.NOISE) > over.carried();
    }

    /** Another thread may ask. */
    public String progress() {
        return progress.get();
    }
}
