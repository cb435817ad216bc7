package io.duedisk.tools.simulate;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.policy.Tunable;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Settings whose values are given as comma-separated lists. */
public final class SettingsLists {
    private SettingsLists() {}

    /**
     * Every combination of the listed values, without those that do not go together. A policy's own setting multiplies
     * that policy alone.
     */
    public static List<Settings> expand(Map<String, String> lists, Consumer<String> notes) {
        List<Map<String, String>> combinations = List.of(Map.of());
        for (String key : Settings.DEFAULT.toMap().keySet()) {
            String list = lists.get(key);
            if (list != null) {
                combinations = combinations.stream()
                        .flatMap(combination -> values(key, list).map(value -> with(combination, key, value)))
                        .toList();
            }
        }
        Map<Map<String, String>, Settings> accepted = new LinkedHashMap<>();
        Set<String> refusals = new LinkedHashSet<>();
        for (Map<String, String> combination : combinations) {
            try {
                Settings settings = Settings.DEFAULT.with(combination);
                accepted.putIfAbsent(inEffect(settings), settings);
            } catch (Settings.ConflictException e) {
                refusals.add(Printable.cause(e));
            }
        }
        if (accepted.isEmpty()) {
            throw new BadInputException(refusals.iterator().next());
        }
        refusals.forEach(refusal -> notes.accept("skipped: " + refusal));
        return List.copyOf(accepted.values());
    }

    private static Stream<String> values(String key, String list) {
        if (key.equals(Settings.PRIORITY)) {
            return Stream.of(list);
        }
        boolean all = key.equals("policy") && list.equalsIgnoreCase("all");
        return all ? PolicyKind.labels().stream() : Stream.of(list.split(",", -1));
    }

    private static Map<String, String> with(Map<String, String> combination, String key, String value) {
        Map<String, String> longer = new LinkedHashMap<>(combination);
        longer.put(key, value);
        return longer;
    }

    /** Every setting but those that belong to other policies. */
    public static Map<String, String> inEffect(Settings settings) {
        Map<String, String> values = settings.toMap();
        Stream.of(PolicyKind.values())
                .filter(other -> other != settings.policy())
                .flatMap(other -> other.tunables().stream())
                .map(Tunable::key)
                .forEach(values::remove);
        return values;
    }

    /** The policy, and those of the {@code shown} settings in which its rivals of that name differ: "satf ageing=20ms". */
    public static String nameAmong(Settings settings, List<Settings> rivals, Predicate<String> shown) {
        List<Map<String, String>> namesakes = rivals.stream()
                .filter(rival -> rival.policy() == settings.policy())
                .map(Settings::toMap)
                .toList();
        return inEffect(settings).entrySet().stream()
                .filter(own -> shown.test(own.getKey())
                        && namesakes.stream().anyMatch(other -> !own.getValue().equals(other.get(own.getKey()))))
                .map(own -> " " + own.getKey() + "=" + own.getValue())
                .collect(Collectors.joining("", settings.policy().label(), ""));
    }
}
