package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The flushes and durable writes that wait for stable storage: first for frames to reach the disk, and then for a sync.
 */
final class SyncWaiters {
    private final WriteBuffer buffer;
    private final Replies replies;
    private final Set<Flush> waitingForFrames = new LinkedHashSet<>();
    private final Set<Request> waitingForSync = new LinkedHashSet<>();

    /** Those of the one sync in flight. A request that became ready after that was sent needs the next. */
    private final Set<Request> syncing = new LinkedHashSet<>();

    SyncWaiters(WriteBuffer buffer, Replies replies) {
        this.buffer = buffer;
        this.replies = replies;
    }

    void awaitFrames(Flush flush) {
        waitingForFrames.add(flush);
        frameRetired();
    }

    void awaitSync(Request request) {
        waitingForSync.add(request);
    }

    void frameRetired() {
        while (!waitingForFrames.isEmpty()) {
            Flush first = waitingForFrames.iterator().next();
            if (!buffer.isClearBefore(first.firstLaterFrame)) {
                return;
            }
            waitingForFrames.remove(first);
            waitingForSync.add(first);
        }
    }

    List<Flush> flushesBehind(WritePiece frame) {
        return waitingForFrames.stream()
                .filter(flush -> flush.firstLaterFrame > frame.number)
                .toList();
    }

    /** The earliest deadline of a flush that waits for frames. */
    long flushDeadlineNanos() {
        long earliest = Request.NEVER;
        for (Flush flush : waitingForFrames) {
            earliest = Math.min(earliest, flush.deadlineNanos);
        }
        return earliest;
    }

    boolean wantsSync() {
        return !waitingForSync.isEmpty();
    }

    void syncStarted() {
        syncing.addAll(waitingForSync);
        waitingForSync.clear();
    }

    void syncEnded(Status status, String reason, long serviceNanos, long now) {
        for (Request request : syncing) {
            request.serviceNanos += serviceNanos;
            replies.finish(request, status, reason, now);
        }
        syncing.clear();
    }

    void forget(Request request) {
        if (request instanceof Flush flush) {
            waitingForFrames.remove(flush);
        }
        waitingForSync.remove(request);
        syncing.remove(request);
    }
}
