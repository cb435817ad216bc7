package io.duedisk.tools.report;

import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.tools.options.JobOptions;
import io.duedisk.tools.simulate.SettingsLists;
import io.duedisk.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The command lines that repeat a search and check its answer, for a POSIX shell.
 *
 * @param version of the program
 * @param options those that the user gave and that bear on the answer, by the group that the help lists them in
 */
public record ShellCommands(String version, List<Typed> options) {
    /** An option with its value, if it takes one. */
    public record Typed(String group, List<String> words) {}

    /** For a colleague, whose copy of the program is elsewhere. */
    public static final String INSTALLED = "duedisk";

    /** The launcher sets this to the name that it was called by. */
    public static final String AS_CALLED = System.getProperty("duedisk.command", INSTALLED);

    private static final Set<String> PACE = Set.of("--read-rate", "--write-rate", "--rate", "--speed");

    /** A live run should be long enough to be allowed this many misses, or luck would decide it. */
    private static final int LIVE_MISSES = 40;

    private static final int MOST_LIVE_MINUTES = 30;

    public String reproduction() {
        return line(INSTALLED, "capacity", words(any -> true));
    }

    /** Starts a daemon with the best policy, sends it the load that was found, and stops it. */
    public List<String> liveCheck(String program, Ranking ranking) {
        Stream<String> daemon = Stream.concat(
                words(option -> option.group.equals("Disk")),
                SettingsLists.asOptions(
                        ranking.best().settings(), ranking.load().workload().mechanics())
                        .stream());
        Stream<String> kept = words(option -> option.group.equals("Workload") && !PACE.contains(option.words.get(0)));
        return List.of(
                line(program, "up", daemon) + " &",
                line(
                        program,
                        "load",
                        Stream.concat(Stream.concat(Stream.of("--wait", "1m"), kept), pace(ranking).stream())),
                "kill $!");
    }

    private List<String> pace(Ranking ranking) {
        Capacity best = ranking.best();
        ScalableLoad load = ranking.load();
        List<String> words = new ArrayList<>(
                switch (load.source()) {
                    case GENERATED -> rates(best.result().workload());
                    case TRACE -> List.of("--rate", Numbers.format(best.amount()));
                    case JOB_FILE ->
                        List.of(
                                JobOptions.nameOf(load.variation().by()),
                                valueOf("--vary").map(name -> name + "=").orElse("")
                                        + figure(best.amount()
                                                / (load.isCounted()
                                                        ? 1
                                                        : load.variation().base())));
                });

        boolean ends = load.source() != Source.GENERATED && !load.isCutShortAt(best.amount());
        if (!ends && valueOf("--requests").isEmpty() && valueOf("--duration").isEmpty()) {
            double minutes = LIVE_MISSES * 100 / ranking.target().percent() / best.rate() / 60;
            words.addAll(List.of("--duration", (int) Math.min(MOST_LIVE_MINUTES, Math.ceil(minutes)) + "m"));
        }
        return words;
    }

    private static List<String> rates(Workload workload) {
        List<String> reads = List.of("--read-rate", figure(workload.readRate()));
        List<String> writes = List.of("--write-rate", figure(workload.writeRate()));
        return workload.hasWrites()
                ? Stream.concat(reads.stream(), writes.stream()).toList()
                : reads;
    }

    private static String figure(double value) {
        return Numbers.format(Numbers.round(value, 4));
    }

    private Stream<String> words(Predicate<Typed> wanted) {
        return options.stream().filter(wanted).flatMap(option -> option.words.stream());
    }

    private Optional<String> valueOf(String option) {
        return words(each -> each.words.get(0).equals(option)).skip(1).findFirst();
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
