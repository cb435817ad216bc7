package io.duedisk.tools.capacity;

import static java.util.Objects.requireNonNull;

import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.simulate.SettingsLists;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The command lines that repeat a search and check its answer, for a POSIX shell.
 *
 * @param version of the program
 * @param disk the options that the user gave, each with its values; likewise the other two
 * @param others those that bear on the answer
 */
public record ShellCommands(
        String version,
        Map<String, List<String>> disk,
        Map<String, List<String>> workload,
        Map<String, List<String>> others) {
    /** For a colleague, whose copy of the program is elsewhere. */
    public static final String INSTALLED = "duedisk";

    /** The launcher sets this to the name that it was called by. */
    public static final String AS_CALLED = System.getProperty("duedisk.command", INSTALLED);

    private static final Set<String> PACE = Set.of("--read-rate", "--write-rate", "--rate", "--speed", "--scale");

    /** A live run should be long enough to be allowed this many misses, or luck would decide it. */
    private static final int LIVE_MISSES = 40;

    private static final int MOST_LIVE_MINUTES = 30;

    public String reproduction() {
        return line(INSTALLED, "capacity", Stream.of(disk, workload, others).flatMap(ShellCommands::words));
    }

    /** Starts a daemon with the best policy, sends it the named rate, and stops it. */
    public List<String> liveCheck(String program, Ranking ranking) {
        Stream<String> kept = workload.entrySet().stream()
                .filter(option -> !PACE.contains(option.getKey()))
                .flatMap(ShellCommands::words);
        return List.of(
                line(
                                program,
                                "up",
                                Stream.concat(words(disk), words(ranking.best().settings()))) + " &",
                line(
                        program,
                        "load",
                        Stream.of(Stream.of("--wait", "1m"), kept, pace(ranking).stream())
                                .flatMap(each -> each)),
                "kill $!");
    }

    private List<String> pace(Ranking ranking) {
        Capacity best = ranking.best();
        if (workload.containsKey("--trace")) {
            return List.of("--rate", Numbers.format(best.rate()));
        } else if (workload.containsKey("--job")) {
            double given = Numbers.parseRate(
                    workload.getOrDefault("--scale", List.of("1")).get(0));
            return List.of(
                    "--scale", figure(given * best.rate() / ranking.load().rate()));
        }
        Workload scaled = best.result().workload();
        List<String> words = new ArrayList<>();
        if (scaled.readRate() > 0) {
            words.addAll(List.of("--read-rate", figure(scaled.readRate())));
        }
        if (scaled.writeRate() > 0) {
            words.addAll(List.of("--write-rate", figure(scaled.writeRate())));
        }
        if (!workload.containsKey("--requests") && !workload.containsKey("--duration")) {
            double minutes = LIVE_MISSES * 100 / ranking.target().percent() / best.rate() / 60;
            words.addAll(List.of("--duration", (int) Math.min(MOST_LIVE_MINUTES, Math.ceil(minutes)) + "m"));
        }
        return words;
    }

    private static String figure(double value) {
        return Numbers.format(Numbers.round(value, 4));
    }

    private static Stream<String> words(Settings settings) {
        Map<String, String> defaults = Settings.DEFAULT.toMap();
        return SettingsLists.inEffect(settings).entrySet().stream()
                .filter(each -> each.getKey().equals("policy")
                        || !requireNonNull(defaults.get(each.getKey())).equals(each.getValue()))
                .flatMap(each -> Stream.of("--" + each.getKey(), each.getValue()));
    }

    private static Stream<String> words(Map<String, List<String>> options) {
        return options.entrySet().stream().flatMap(ShellCommands::words);
    }

    /** A flag has no values. */
    private static Stream<String> words(Map.Entry<String, List<String>> option) {
        return option.getValue().isEmpty()
                ? Stream.of(option.getKey())
                : option.getValue().stream().flatMap(value -> Stream.of(option.getKey(), value));
    }

    private static String line(String program, String command, Stream<String> arguments) {
        return Stream.concat(Stream.of(program, command), arguments)
                .map(ShellCommands::quote)
                .collect(Collectors.joining(" "));
    }

    private static String quote(String word) {
        return word.matches("[A-Za-z0-9_./:%@+,-][A-Za-z0-9_./:%@+,=-]*")
                ? word
                : "'" + Printable.line(word).replace("'", "'\\''") + "'";
    }
}
