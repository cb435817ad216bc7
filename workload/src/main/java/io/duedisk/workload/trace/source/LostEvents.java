package io.duedisk.workload.trace.source;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which tracing tools report that a capture is incomplete. */
public final class LostEvents {
    private static final String WARNING = "the capture says that it lost events, so the real load was higher";

    /** Those of BCC and ftrace's pipe, trace-cmd, perf, blkparse, and blktrace. */
    private static final Pattern DROPPED = Pattern.compile("(?i)\\blost [1-9]\\d* (samples|events)|EVENTS DROPPED"
            + "|PERF_RECORD_LOST|^\\s*Skips: [1-9]|\\(dropped [1-9]|\\) dropped events");

    /** ftrace's file "trace" is a ring for each CPU, and says so only in comments when one has been overwritten. */
    private static final Pattern OVERWRITTEN =
            Pattern.compile("entries-in-buffer/entries-written: (\\d{1,18})/(\\d{1,18})|CPU \\d+ buffer started");

    private LostEvents() {}

    /** Returns whether the line reports a loss. */
    public static boolean warnIfReported(String line, Remarks remarks) {
        Matcher ring = OVERWRITTEN.matcher(line);
        if (ring.find() && (ring.group(1) == null || Long.parseLong(ring.group(1)) < Long.parseLong(ring.group(2)))) {
            remarks.warn(WARNING + "; ftrace's buffer overflowed, and the trace starts with only some CPUs' requests."
                    + " Raise buffer_size_kb, or read trace_pipe");
            return true;
        }
        if (DROPPED.matcher(line).find()) {
            remarks.warn(WARNING);
            return true;
        }
        return false;
    }
}
