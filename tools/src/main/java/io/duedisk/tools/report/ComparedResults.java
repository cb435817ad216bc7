package io.duedisk.tools.report;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.simulate.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Results that are shown side by side, each named by its policy and by the settings in which it differs from the others. */
record ComparedResults(List<Result> results) {
    static final List<String> BUFFER_KEYS = List.of("buffer-policy", "buffer-size", "space-threshold");
    private static final List<String> DRIVE_KEYS = List.of("queue-depth", "write-cache", "hints");

    static ComparedResults of(Ranking ranking) {
        return new ComparedResults(
                ranking.capacities().stream().map(Capacity::result).toList());
    }

    /** As in "satf ageing=20ms". */
    String nameOf(Result result) {
        return nameOf(result, List.of());
    }

    /** Where "none" alone would read as "no policy". */
    String nameInSentence(Result result) {
        return (result.settings().policy() == PolicyKind.NONE ? "scheduler " : "") + nameOf(result);
    }

    /** Without settings that are shown in some other way. */
    String nameOf(Result result, List<String> omittedKeys) {
        List<Result> namesakes = results.stream()
                .filter(other -> other.settings().policy() == result.settings().policy())
                .toList();
        return result.settingsInEffect().toMapInEffect().entrySet().stream()
                .filter(own -> !omittedKeys.contains(own.getKey()) && differ(namesakes, own.getKey()))
                .map(own -> " " + own.getKey() + "=" + own.getValue())
                .collect(Collectors.joining("", result.settings().policy().label(), ""));
    }

    /** For a table with several rows for each result, which has room for no more. */
    List<Column<Result>> briefColumns() {
        return List.of(Column.text("policy", this::nameOf), runsOn());
    }

    List<Column<Result>> columns() {
        boolean writes = results.stream().anyMatch(result -> result.workload().hasWrites());
        List<String> omitted = writes
                ? Stream.concat(DRIVE_KEYS.stream(), BUFFER_KEYS.stream()).toList()
                : DRIVE_KEYS;
        List<Column<Result>> columns = new ArrayList<>();
        columns.add(Column.text("policy", result -> nameOf(result, omitted)));
        columns.add(runsOn());
        for (String key : DRIVE_KEYS) {
            // Without writes, the write cache matters only in that it hides the platter's angle from a policy.
            boolean matters = writes
                    || !key.equals("write-cache")
                    || results.stream()
                            .anyMatch(result ->
                                    result.settings().drive().writeCache().isPresent());
            if (matters && differ(results, key)) {
                columns.add(Column.text(key, result -> valueOf(result, key)));
            }
        }
        columns.add(Column.text("buffer", ComparedResults::bufferOf).onlyIf(result -> writes));
        return columns;
    }

    /** Explains the marks that occur. */
    List<String> legend() {
        return results.stream()
                .map(Result::availability)
                .distinct()
                .sorted()
                .map(mark -> "\"" + mark.label() + "\" means that " + mark.meaning() + ".")
                .toList();
    }

    /** The warnings of the runs, each with the rows that it is about unless that is all of them. */
    List<String> warnings() {
        return results.stream()
                .flatMap(result -> result.warnings().stream())
                .distinct()
                .map(this::withRows)
                .toList();
    }

    private String withRows(String warning) {
        List<Result> about = results.stream()
                .filter(result -> result.warnings().contains(warning))
                .toList();
        return about.size() == results.size()
                ? warning
                : about.stream()
                        .map(this::nameOf)
                        .distinct()
                        .collect(Collectors.joining(", ", warning + " (under ", ")"));
    }

    private static Column<Result> runsOn() {
        return Column.text("runs on", result -> result.availability().label());
    }

    private static String bufferOf(Result result) {
        Settings settings = result.settings();
        if (!settings.buffersWritesOn(result.workload().mechanics())) {
            return settings.bufferSize() == Settings.DEFAULT.bufferSize()
                    ? "no buffer"
                    : "no buffer, k=" + settings.bufferSize();
        }
        String policy = settings.bufferPolicyLabel();
        return policy + " k=" + settings.bufferSize()
                + (policy.equals("space") ? " F=" + settings.spaceThreshold() : "");
    }

    private static boolean differ(List<Result> results, String key) {
        return results.stream().map(result -> valueOf(result, key)).distinct().count() > 1;
    }

    private static String valueOf(Result result, String key) {
        return requireNonNull(result.settingsInEffect().toMap().get(key));
    }
}
