package io.duedisk.daemon.settings;

import io.duedisk.daemon.policy.PolicyKind;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The settings as command-line options. Each option is named for its key, and {@link Settings} reads the value. */
public final class SchedulerOptions {
    /** For the help and the shell's completion. */
    static final class PolicyNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return PolicyKind.labels().iterator();
        }
    }

    private final Map<String, String> given = new LinkedHashMap<>();

    /** The keys that the user gave, with their values as typed. */
    public Map<String, String> given() {
        return Collections.unmodifiableMap(given);
    }

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            completionCandidates = PolicyNames.class,
            description = "${COMPLETION-CANDIDATES} (default: fd-scan).")
    void policy(String value) {
        given.put("policy", value);
    }

    @Option(
            names = "--buffer-policy",
            paramLabel = "NAME",
            description = "none, space, time, or auto (default): the one that suits the policy.")
    void bufferPolicy(String value) {
        given.put("buffer-policy", value);
    }

    @Option(names = "--buffer-size", paramLabel = "K", description = "Frames in the k-buffer (default: 10).")
    void bufferSize(String value) {
        given.put("buffer-size", value);
    }

    @Option(
            names = "--space-threshold",
            paramLabel = "F",
            description = "Under 'space', writes go first when fewer frames are free (default: 1).")
    void spaceThreshold(String value) {
        given.put("space-threshold", value);
    }

    @Option(
            names = "--expected-write-rate",
            paramLabel = "RATE",
            description = "Writes a second, for 'time' and lookahead; or auto (default).")
    void expectedWriteRate(String value) {
        given.put("expected-write-rate", value);
    }

    @Option(
            names = "--max-wait",
            paramLabel = "TIME",
            description = "What has waited longer is served first; or off (default: 5s).")
    void maxWait(String value) {
        given.put("max-wait", value);
    }

    @Option(names = "--fifo-batch", paramLabel = "N", description = "mq-deadline: requests in a batch (default: 16).")
    void fifoBatch(String value) {
        given.put("fifo-batch", value);
    }

    @Option(
            names = "--read-expire",
            paramLabel = "TIME",
            description = "mq-deadline: when a read expires (default: 500ms).")
    void readExpire(String value) {
        given.put("read-expire", value);
    }

    @Option(
            names = "--write-expire",
            paramLabel = "TIME",
            description = "mq-deadline: when a write expires (default: 5s).")
    void writeExpire(String value) {
        given.put("write-expire", value);
    }

    @Option(
            names = "--writes-starved",
            paramLabel = "N",
            description = "mq-deadline: read batches that may pass over writes (default: 2).")
    void writesStarved(String value) {
        given.put("writes-starved", value);
    }
}
