package io.duedisk.daemon.settings;

import io.duedisk.daemon.policy.PolicyKind;
import java.util.Iterator;
import java.util.LinkedHashMap;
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

    @Spec
    private CommandSpec own;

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
            description = "What has waited longer is served first; or off (default: 5s).")
    @Nullable
    String maxWait;

    @Option(names = "--fifo-batch", paramLabel = "N", description = "mq-deadline: requests in a batch (default: 16).")
    @Nullable
    String fifoBatch;

    @Option(
            names = "--read-expire",
            paramLabel = "TIME",
            description = "mq-deadline: when a read expires (default: 500ms).")
    @Nullable
    String readExpire;

    @Option(
            names = "--write-expire",
            paramLabel = "TIME",
            description = "mq-deadline: when a write expires (default: 5s).")
    @Nullable
    String writeExpire;

    @Option(
            names = "--writes-starved",
            paramLabel = "N",
            description = "mq-deadline: read batches that may pass over writes (default: 2).")
    @Nullable
    String writesStarved;

    /** The keys that the user gave, with their values as typed. */
    public Map<String, String> given() {
        Map<String, String> given = new LinkedHashMap<>();
        for (OptionSpec option : own.options()) {
            String value = option.getValue();
            if (value != null) {
                given.put(option.longestName().substring("--".length()), value);
            }
        }
        return given;
    }
}
