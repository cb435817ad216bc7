package io.duedisk.tools.paper;

import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An algorithm under the paper's name for it. (B) is a traditional one with the Space Threshold. */
enum Contender {
    FCFS("fcfs", "none"),
    SSTF("sstf", "none"),
    SCAN("scan", "none"),
    FCFS_B("fcfs", "space"),
    SSTF_B("sstf", "space"),
    SCAN_B("scan", "space"),
    ED("ed", "time"),
    D_SCAN("d-scan", "time"),
    FD_SCAN("fd-scan", "time"),
    MQ_DEADLINE("mq-deadline", "auto"),
    LOOKAHEAD("lookahead", "auto");

    static final List<Contender> FOR_READS = List.of(FCFS, SSTF, SCAN, ED, D_SCAN, FD_SCAN);
    static final List<Contender> BUFFER_MANAGING = List.of(FCFS_B, SSTF_B, SCAN_B, ED, D_SCAN, FD_SCAN);
    static final List<Contender> FOR_WRITES = List.of(SSTF, SCAN, FCFS_B, SSTF_B, SCAN_B, ED, D_SCAN, FD_SCAN);

    private final String policy;
    private final String bufferPolicy;

    Contender(String policy, String bufferPolicy) {
        this.policy = policy;
        this.bufferPolicy = bufferPolicy;
    }

    String label() {
        return bufferPolicy.equals("auto")
                ? policy
                : policy.toUpperCase(Locale.ROOT) + (isBufferAdapted() ? "(B)" : "");
    }

    PolicyKind policy() {
        return PolicyKind.parse(policy);
    }

    boolean isBufferAdapted() {
        return bufferPolicy.equals("space");
    }

    /** The paper has no starvation bound. */
    Settings settings(int frames, int threshold) {
        return Settings.DEFAULT
                .with(Map.of("policy", policy, "buffer-policy", bufferPolicy, "max-wait", "off"))
                .with(Map.of("buffer-size", Integer.toString(frames), "space-threshold", Integer.toString(threshold)));
    }
}
