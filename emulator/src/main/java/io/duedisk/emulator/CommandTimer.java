package io.duedisk.emulator;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Times the commands inside a real disk. A host cannot see when a queued command's turn begins. With one arm it is when the
 * command before it ended; and counted so, the service times add up to the time for which the disk was busy.
 */
final class CommandTimer {
    /** A drive's firmware lets a command wait for a second or two. Longer means retries, or a hang. */
    static final int STALL_SECONDS = 5;

    private final Map<Object, Long> sentOldestFirst = new LinkedHashMap<>();
    private long servedUntilNanos;

    void sent(Object command, long now) {
        if (sentOldestFirst.isEmpty()) {
            servedUntilNanos = now;
        }
        sentOldestFirst.put(command, now);
    }

    /** Returns when its service began. */
    long ended(Object command, long endNanos) {
        sentOldestFirst.remove(command);
        long beganNanos = Math.min(servedUntilNanos, endNanos);
        servedUntilNanos = Math.max(servedUntilNanos, endNanos);
        return beganNanos;
    }

    boolean hasStalled(long now) {
        return !sentOldestFirst.isEmpty()
                && now - sentOldestFirst.values().iterator().next() > SECONDS.toNanos(STALL_SECONDS);
    }
}
