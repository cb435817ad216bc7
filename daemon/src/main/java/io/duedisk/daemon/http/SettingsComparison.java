package io.duedisk.daemon.http;

import io.duedisk.daemon.metrics.RequestCounts;
import io.duedisk.daemon.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The requests that were answered under each combination of settings. */
final class SettingsComparison {
    private static final int MOST_ROWS = 32;

    /** @param differences the settings that tell it from the other rows, as {@code key=value} */
    record Row(Settings settings, List<String> differences, RequestCounts counts, boolean active) {}

    private record Tally(Settings settings, RequestCounts counts) {}

    /** The least recently used comes first. */
    private final Map<Map<String, String>, Tally> tallies = new LinkedHashMap<>();

    private RequestCounts previousTotal = RequestCounts.ZERO;
    private long previousChangeMillis;

    /** Takes the running total. An interval in which the settings changed belongs to neither side, and is left out. */
    void sample(Settings settings, long lastChangeMillis, RequestCounts total) {
        RequestCounts recent = total.since(previousTotal);
        if (lastChangeMillis == previousChangeMillis && recent.requests() > 0) {
            Tally earlier = tallies.remove(settings.toMapInEffect());
            tallies.put(
                    settings.toMapInEffect(),
                    new Tally(settings, earlier == null ? recent : earlier.counts.plus(recent)));
        }
        if (tallies.size() > MOST_ROWS) {
            tallies.remove(tallies.keySet().iterator().next());
        }
        previousTotal = total;
        previousChangeMillis = lastChangeMillis;
    }

    List<Row> rows(Settings current) {
        return tallies.entrySet().stream()
                .map(row -> new Row(
                        row.getValue().settings,
                        differences(row.getKey()),
                        row.getValue().counts,
                        row.getKey().equals(current.toMapInEffect())))
                .toList();
    }

    private List<String> differences(Map<String, String> row) {
        return row.entrySet().stream()
                .filter(setting -> !setting.getKey().equals("policy"))
                .filter(setting -> tallies.keySet().stream()
                        .anyMatch(other -> other.containsKey(setting.getKey())
                                && !other.entrySet().contains(setting)))
                .map(setting -> setting.getKey() + "=" + setting.getValue())
                .toList();
    }

    /** What is new in {@code after}: a policy by its name, and any other setting as {@code key=value}. */
    static List<String> changes(Settings before, Settings after) {
        Map<String, String> old = before.toMap();
        return after.toMap().entrySet().stream()
                .filter(setting -> !setting.getValue().equals(old.get(setting.getKey())))
                .map(setting -> setting.getKey().equals("policy") ? setting.getValue() : setting.toString())
                .toList();
    }
}
