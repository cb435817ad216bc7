package io.duedisk.tools.report;

import io.duedisk.drive.Mechanics;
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
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The command lines that repeat a search and check its answer, for a POSIX shell.
 *
 * @param version of the program
 * @param command the name of the one that was run
 * @param options those that the user gave and that bear on the answer, by the group that the help lists them in
 */
public record ShellCommands(String version, String command, List<Typed> options) {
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

    /** From the command that is running. */
    public static ShellCommands of(CommandSpec spec) {
        List<Typed> typed = new ArrayList<>();
        for (String group : List.of("Disk", "Workload", "Policy", "Search")) {
            Stream.ofNullable(spec.mixins().get(group))
                    .flatMap(mixin -> mixin.options().stream())
                    .forEach(option -> addIfGiven(spec, group, option, typed));
        }
        Stream.ofNullable(spec.findOption("--seeds")).forEach(option -> addIfGiven(spec, "Output", option, typed));
        return new ShellCommands(spec.version()[0], spec.name(), typed);
    }

    private static void addIfGiven(CommandSpec spec, String group, OptionSpec option, List<Typed> typed) {
        String name = option.longestName();
        boolean given = spec.commandLine().getParseResult().hasMatchedOption(name);
        if (given && option.typeInfo().isBoolean()) {
            typed.add(new Typed(group, List.of(option.<Boolean>getValue() ? name : name.replace("--", "--no-"))));
        } else if (given) {
            option.originalStringValues().forEach(value -> typed.add(new Typed(group, List.of(name, value))));
        }
    }

    /** The last part of a page: all that a reader needs to get its figures again. */
    public void addReproduction(Page page, Mechanics disk, List<String> workloadNotes) {
        page.heading("Reproduce it");
        page.code(
                "With " + version + ", this gives the same figures on any machine:",
                List.of(line(INSTALLED, command, words(any -> true))));
        if (!workloadNotes.isEmpty()) {
            page.code("The workload, as it was understood before it was raised:", workloadNotes);
        }
        page.code(
                "The disk's profile, which --disk takes as a file:",
                disk.profile().lines().toList());
    }

    /** Starts a daemon with these options, on the disk that was given. */
    public String up(String program, List<String> settings) {
        List<String> daemon = words(option -> option.group.equals("Disk"));
        daemon.addAll(settings);
        return line(program, "up", daemon);
    }

    /** Starts a daemon with the best policy, sends it the load that was found, and stops it. */
    public List<String> liveCheck(String program, Ranking ranking) {
        Capacity best = ranking.best();
        List<String> settings = SettingsLists.asOptions(
                best.settings(), best.result().workload().mechanics());
        List<String> load = new ArrayList<>(List.of("--wait", "1m"));
        load.addAll(words(option -> option.group.equals("Workload") && !PACE.contains(option.words.get(0))));
        load.addAll(pace(ranking.load(), best));
        boolean ends =
                ranking.load().source() != Source.GENERATED && !ranking.load().isCutShortAt(best.amount());
        if (!ends && valueOf("--requests").isEmpty() && valueOf("--duration").isEmpty()) {
            double minutes = LIVE_MISSES * 100 / ranking.target().percent() / best.rate() / 60;
            load.addAll(List.of("--duration", (int) Math.min(MOST_LIVE_MINUTES, Math.ceil(minutes)) + "m"));
        }
        return List.of(up(program, settings) + " &", line(program, "load", load), "kill $!");
    }

    private List<String> pace(ScalableLoad load, Capacity found) {
        if (load.source() == Source.TRACE) {
            return List.of("--rate", figure(found.amount()));
        } else if (load.source() == Source.JOB_FILE) {
            double amount =
                    found.amount() / (load.isCounted() ? 1 : load.variation().base());
            String className = valueOf("--vary").map(name -> name + "=").orElse("");
            return List.of(JobOptions.nameOf(load.variation().by()), className + figure(amount));
        }
        Workload workload = found.result().workload();
        return workload.hasWrites()
                ? List.of("--read-rate", figure(workload.readRate()), "--write-rate", figure(workload.writeRate()))
                : List.of("--read-rate", figure(workload.readRate()));
    }

    private static String figure(double value) {
        return Numbers.format(Numbers.round(value, 4));
    }

    private List<String> words(Predicate<Typed> wanted) {
        return options.stream()
                .filter(wanted)
                .flatMap(option -> option.words.stream())
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private Optional<String> valueOf(String option) {
        return words(each -> each.words.get(0).equals(option)).stream().skip(1).findFirst();
    }

    private static String line(String program, String command, List<String> arguments) {
        return Stream.concat(Stream.of(program, command), arguments.stream())
                .map(ShellCommands::quote)
                .collect(Collectors.joining(" "));
    }

    public static String quote(String word) {
        return word.matches("[A-Za-z0-9_./:%@+,-][A-Za-z0-9_./:%@+,=-]*")
                ? word
                : "'" + Printable.line(word).replace("'", "'\\''") + "'";
    }
}
