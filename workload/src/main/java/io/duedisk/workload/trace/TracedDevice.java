package io.duedisk.workload.trace;

import java.util.Collection;

/** One device of a trace, and the totals of its requests. */
final class TracedDevice {
    private static final int MOST_LISTED = 12;

    final String name;

    /** As the {@link RequestSpool} has it. */
    final int index;

    long requests;
    long writes;
    long bytes;
    long firstNanos = Long.MAX_VALUE;
    long lastNanos = Long.MIN_VALUE;

    /** Of the request that reaches furthest into it. */
    long endOffset;

    long endLine;

    /** Of its largest request. */
    long longestBytes;

    long longestLine;

    TracedDevice(String name, int index) {
        this.name = name;
        this.index = index;
    }

    void count(TracedRequest request, long line) {
        requests++;
        writes += request.write() ? 1 : 0;
        bytes += request.length();
        firstNanos = Math.min(firstNanos, request.timeNanos());
        lastNanos = Math.max(lastNanos, request.timeNanos());
        if (request.offset() + request.length() > endOffset) {
            endOffset = request.offset() + request.length();
            endLine = line;
        }
        if (request.length() > longestBytes) {
            longestBytes = request.length();
            longestLine = line;
        }
    }

    static String names(Collection<TracedDevice> devices) {
        NameList names = new NameList(MOST_LISTED);
        devices.forEach(device -> names.add(device.name));
        return names.toString();
    }
}
