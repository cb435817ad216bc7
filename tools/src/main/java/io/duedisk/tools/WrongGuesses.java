package io.duedisk.tools;

import io.duedisk.drive.Profiles;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;

/** What to type in place of a word that fio, Linux or another of our commands would suggest. */
final class WrongGuesses {
    /**
     * @param words a regular expression
     * @param where a command's name, or an option that the command must have
     */
    private record Guess(String words, String where, String hint) {
        boolean fits(CommandSpec command, String word) {
            return word.toLowerCase(Locale.ROOT).matches(words)
                    && (command.name().equals(where) || command.optionsMap().containsKey(where));
        }
    }

    private static final String DEVICE = "--(drive|device|dev|filename|target)|/dev/.*";
    private static final String DRIVE =
            DEVICE + "|--(model|preset|profile|hdd)|.*\\.disk|" + String.join("|", Profiles.PRESETS);
    private static final String DATA_SHEET = "--(rpm|capacity|seek|seek-time|heads)";
    private static final String POLICY = "--(policy|policies|scheduler|ioscheduler|elevator|algorithm)";
    private static final String DEPTH = "--(queue-depth|iodepth|depth|qd|ncq)";
    private static final String JOB = "--(fio|job-?file|jobs|workload)|.*\\.(fio|job|ini)";
    private static final String PROFILE = "describe the drive in a profile: 'duedisk measure' makes one, and"
            + " 'duedisk disk nearline-8tb' prints one to edit";

    /** The first that fits is given. */
    private static final List<Guess> GUESSES = List.of(
            new Guess("tune|optimi[sz]e|recommend|suggest|advice", "duedisk", "'duedisk advise' says what to set"),
            new Guess(
                    "bench|benchmark|test|profile|probe|calibrate|/dev/.*",
                    "duedisk",
                    "'duedisk measure' times a real drive, and 'duedisk capacity' finds the load that it carries"),
            new Guess("check|verify|validate", "duedisk", "'duedisk advise --fio-job FILE' writes a check for fio"),
            new Guess("serve|server|start|watch|monitor|live", "duedisk", "'duedisk up' serves a disk and a live page"),
            new Guess("stop|down", "duedisk", "stop 'duedisk up' with Ctrl-C or SIGTERM"),
            new Guess("status|set|flush|policies", "duedisk", "it is a command of 'duedisk admin'"),
            new Guess("list|drives?|presets", "duedisk", "'duedisk disk' lists the preset drives"),
            new Guess(
                    "run|replay|compare|fio|" + JOB,
                    "duedisk",
                    "'duedisk simulate' runs a --job or a --trace in virtual time, and 'duedisk load' runs it live"),
            new Guess(DEVICE, "measure", "give the device with no option, as in 'duedisk measure /dev/sdX --out FILE'"),
            new Guess(DEVICE, "--real-disk", "--real-disk serves a device, and --disk names a preset or a profile"),
            new Guess(DRIVE + "|--disk", "disk", "give the drive with no option, as in 'duedisk disk sas-15k'"),
            new Guess(
                    DRIVE, "--disk", "--disk takes a preset, or the profile that 'duedisk measure' makes of a device"),
            new Guess(DRIVE + "|--disk|" + DATA_SHEET, "--daemon", "the drive is chosen by 'duedisk up --disk'"),
            new Guess(DATA_SHEET, "disk", PROFILE),
            new Guess(DATA_SHEET, "--disk", PROFILE + "; give it with --disk"),
            new Guess(POLICY + "|" + DEPTH, "advise", "advise tries them all; 'duedisk capacity' takes your choice"),
            new Guess(POLICY, "--policy", "use --policy"),
            new Guess(POLICY, "--daemon", "use 'duedisk admin set policy=NAME'"),
            new Guess(DEPTH, "--queue-depth", "--queue-depth sets how many commands the drive holds"),
            new Guess(DEPTH, "--daemon", "use 'duedisk admin set queue-depth=N'"),
            new Guess("--.*", "set", "write a setting as KEY=VALUE, as in 'duedisk admin set write-cache=off'"),
            new Guess(JOB, "--job", "give a fio job file with --job"),
            new Guess(".*(trace|\\.(csv|gz|log|txt))", "--trace", "give a trace with --trace"),
            new Guess("--(rate.)?iops", "--by", "the IOPS are the answer; --read-rate and --write-rate set the mix"),
            new Guess("--(rate.)?iops|--rw", "--read-rate", "give --read-rate and --write-rate, or a --job for more"),
            new Guess("--(.*latency.*|p99|slo|sla|timeout)", "--deadline", "give the time allowed with --deadline"),
            new Guess("--(deadline|latency)", "--nbd-deadline", "each request has its own, or else --nbd-deadline"),
            new Guess("--(bs|block-?size)", "--request-size", "use --request-size"),
            new Guess("--(runtime|time)", "--duration", "use --duration, with a unit, as in 60s"),
            new Guess("-o|--(output|out|html)", "--report", "use --report for a page, or redirect --json or --csv"),
            new Guess("-o|--output", "--out", "use --out"));

    private WrongGuesses() {}

    /** @param duedisk the top command, with every subcommand set up */
    static Optional<String> hint(CommandSpec command, String word, CommandSpec duedisk) {
        return GUESSES.stream()
                .filter(guess -> guess.fits(command, word))
                .map(Guess::hint)
                .findFirst()
                .or(() -> commandsWith(word, duedisk));
    }

    private static Optional<String> commandsWith(String option, CommandSpec duedisk) {
        List<String> names = duedisk.subcommands().values().stream()
                .filter(command -> command.getCommandSpec().optionsMap().containsKey(option))
                .map(command -> command.getCommandName())
                .toList();
        return names.isEmpty() ? Optional.empty() : Optional.of("it is an option of " + String.join(", ", names));
    }
}
