package io.duedisk.tools.simulate;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.drive.Mechanics;
import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.Workload;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Settings whose values are given as comma-separated lists. */
public final class SettingsLists {
    private SettingsLists() {}

    /**
     * Every combination of the listed values, without those that do not go together. A policy's own setting multiplies
     * that policy alone, and two that come out alike on this disk are one.
     */
    public static List<Settings> expand(Map<String, String> lists, Mechanics disk, Consumer<String> notes) {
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
                accepted.putIfAbsent(settings.on(disk).toMapInEffect(), settings);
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

    /**
     * The same for one workload, which may name the policy, and whose classes and disk must fit the settings.
     */
    public static List<Settings> expand(
            Map<String, String> given, String defaultPolicy, Workload workload, Consumer<String> notes) {
        Map<String, String> lists = new HashMap<>(given);
        if (!lists.containsKey("policy")) {
            Optional<String> named = workload.ioScheduler().map(name -> name.equals("none") ? name : "mq-deadline");
            named.ifPresent(name -> notes.accept(
                    "the policy is " + name + ", from the job file's ioscheduler; --policy chooses others"));
            lists.put("policy", named.orElse(defaultPolicy));
        }
        Mechanics disk = workload.mechanics();
        List<Settings> all = expand(lists, disk, notes);
        all.get(0)
                .priorities()
                .byClass()
                .keySet()
                .forEach(name -> BadInputException.naming("--priority", name, workload::checkClass));
        all.stream()
                .flatMap(settings -> settings.warningsOn(disk).stream())
                .distinct()
                .forEach(warning -> notes.accept("warning: " + warning));
        return all;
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

    /** The options that give these settings on this disk: the policy, and whatever is not its default. */
    public static List<String> asOptions(Settings settings, Mechanics disk) {
        Map<String, String> defaults = Settings.DEFAULT
                .with(Map.of("policy", settings.policy().label()))
                .on(disk)
                .toMap();
        return settings.on(disk).toMapInEffect().entrySet().stream()
                .filter(each ->
                        each.getKey().equals("policy") || !each.getValue().equals(defaults.get(each.getKey())))
                .flatMap(each -> Stream.of("--" + each.getKey(), each.getValue()))
                .toList();
    }
}
