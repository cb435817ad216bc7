package io.duedisk.workload.trace;

import io.duedisk.platform.text.Numbers;
import io.duedisk.workload.trace.format.TraceFormat;
import io.duedisk.workload.trace.source.TraceText;
import java.util.List;

/**
 * A trace that has been read and checked.
 *
 * @param devices those that are replayed, in the order of their names
 * @param classes in the order in which the file first has them
 * @param inOrder the requests, from time zero; passes over them may run on several threads
 * @param description the counts, and the units that they rest on
 */
public record Trace(
        TraceText text,
        TraceFormat format,
        List<TracedDevice> devices,
        List<String> classes,
        Iterable<TracedRequest> inOrder,
        long requests,
        long writes,
        long durationNanos,
        List<String> description) {
    static String seconds(long nanos) {
        return Numbers.format(nanos / 1e9, 3) + " s";
    }
}
