package io.duedisk.daemon.settings;

import static java.util.stream.Collectors.joining;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.policy.Tunable;
import io.duedisk.daemon.policy.Tuning;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The settings as command-line options. Each option is named for its key, and {@link Settings} reads the value. */
public final class SchedulerOptions {
    /** For the help and the shell's completion. */
    static final class PolicyNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return PolicyKind.labels().iterator();
        }
    }

    private List<OptionSpec> options = List.of();

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            completionCandidates = PolicyNames.class,
            description = "${COMPLETION-CANDIDATES} (default: fd-scan).")
    @Nullable
    String policy;

    @Option(
            names = "--buffer-policy",
            paramLabel = "NAME",
            description = "none, space, time, or auto (default): the one that suits the policy.")
    @Nullable
    String bufferPolicy;

    @Option(names = "--buffer-size", paramLabel = "K", description = "Frames in the k-buffer (default: 10).")
    @Nullable
    String bufferSize;

    @Option(
            names = "--space-threshold",
            paramLabel = "F",
            description = "Under 'space', writes go first when fewer frames are free (default: 1).")
    @Nullable
    String spaceThreshold;

    @Option(
            names = "--expected-write-rate",
            paramLabel = "RATE",
            description = "Writes a second, for 'time' and lookahead; or auto (default).")
    @Nullable
    String expectedWriteRate;

    @Option(
            names = "--max-wait",
            paramLabel = "TIME",
            description = "Requests that have waited longer are served first; or off (default: 5s, but off for none"
                    + " and mq-deadline on a rotating drive).")
    @Nullable
    String maxWait;

    @Option(
            names = "--queue-depth",
            paramLabel = "N",
            description = "Commands inside the drive at once, 1 to 256; or auto (default): the drive's own for none,"
                    + " mq-deadline and paced-edf, and otherwise 1.")
    @Nullable
    String queueDepth;

    @Option(
            names = "--write-cache",
            paramLabel = "on|off",
            description = "The drive's write cache; or auto (default): as the drive ships for none, mq-deadline and"
                    + " paced-edf, and otherwise off.")
    @Nullable
    String writeCache;

    @Option(
            names = "--hints",
            paramLabel = "NAME",
            description = "What the drive is told: none (default); ncq-priority, which commands are rt; or cdl, each"
                    + " one's deadline as a duration limit.")
    @Nullable
    String hints;

    @Option(
            names = "--priority",
            paramLabel = "CLASS=rt",
            description = "A class's I/O priority: rt, be or idle; repeat it for each (default: the job file's"
                    + " prioclass, or else be).")
    @Nullable
    List<String> priorities;

    /** Picocli calls this once it has read the options above. */
    @Spec
    void addTunables(CommandSpec own) {
        for (Tunable tunable : Tuning.DEFAULT.values().keySet()) {
            own.addOption(OptionSpec.builder("--" + tunable.key())
                    .type(String.class)
                    .paramLabel(tunable.isDuration() ? "TIME" : "N")
                    .description(PolicyKind.having(tunable) + ": " + tunable.help() + " (default: "
                            + tunable.defaultText() + ").")
                    .build());
        }
        options = own.options();
    }

    /** The keys that the user gave, with their values as typed. */
    public Map<String, String> given() {
        Map<String, String> given = new LinkedHashMap<>();
        for (OptionSpec option : options) {
            Object value = option.getValue();
            if (value != null) {
                String text = value instanceof List<?> repeats
                        ? repeats.stream().map(String::valueOf).collect(joining(","))
                        : value.toString();
                given.put(option.longestName().substring("--".length()), text);
            }
        }
        return given;
    }
}
