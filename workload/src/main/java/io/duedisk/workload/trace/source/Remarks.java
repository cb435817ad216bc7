package io.duedisk.workload.trace.source;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What was assumed, repaired or left out in reading a file, for the user to check before trusting a result. */
public final class Remarks {
    public static final String CUT_LINE = "a cut last line";
    public static final String NO_BYTES = "requests of no bytes";
    public static final String OTHER_COMMANDS = "flushes, trims and other commands";

    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<String, Long> skipped = new LinkedHashMap<>();

    public void note(String fact) {
        notes.add(fact);
    }

    /** For an interpretation that may be wrong. */
    public void warn(String doubt) {
        warnings.add(doubt);
    }

    /** Counts a line that gives no request to replay. */
    public void skip(String kind) {
        skipped.merge(kind, 1L, Long::sum);
    }

    public String describeSkipped() {
        long lines = skipped.values().stream().mapToLong(Long::longValue).sum();
        String kinds = skipped.entrySet().stream()
                .map(kind -> kind.getKey() + ": " + kind.getValue())
                .collect(joining(", "));
        return "skipped " + lines + " lines" + (lines == 0 ? "" : " (" + kinds + ")");
    }

    /** As they are printed under a trace's first line. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        notes.forEach(note -> lines.add("  " + note));
        lines.add("  " + describeSkipped());
        warnings.forEach(warning -> lines.add("warning: " + warning));
        return lines;
    }
}
