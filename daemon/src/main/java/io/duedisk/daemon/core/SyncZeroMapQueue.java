package io.duedisk.daemon.core;

import io.duedisk.disk.Status;
import io.duedisk.drive.DriveState;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The accesses that move no arm: syncs, zeroings and maps. The three take turns, so none can starve another. */
final class SyncZeroMapQueue {
    private static final int KINDS = 3;

    private final WritePath writes;
    private final WriteBuffer buffer;
    private final Replies replies;
    private final Set<MapQuery> queries = new LinkedHashSet<>();
    private int turn;

    SyncZeroMapQueue(WritePath writes, WriteBuffer buffer, Replies replies) {
        this.writes = writes;
        this.buffer = buffer;
        this.replies = replies;
    }

    void submit(MapQuery query) {
        queries.add(query);
    }

    void forget(MapQuery query) {
        queries.remove(query);
    }

    boolean isAnyDue() {
        return writes.wantsSync() || writes.dueZeroing() != null || !queries.isEmpty();
    }

    /** Starts one. Some must be due. */
    Access start(DriveState state, long now) {
        Access call = null;
        while (call == null) {
            turn = (turn + 1) % KINDS;
            call = turn == 0 ? sync(state, now) : turn == 1 ? zero(state, now) : map(state, now);
        }
        return call;
    }

    private @Nullable Access sync(DriveState state, long now) {
        if (!writes.wantsSync()) {
            return null;
        }
        writes.syncStarted();
        return Access.instant(Access.Kind.SYNC, 0, 0, null, state, now);
    }

    private @Nullable Access zero(DriveState state, long now) {
        Zeroing zeroing = writes.dueZeroing();
        return zeroing == null ? null : zeroing.nextStep(state, now);
    }

    private @Nullable Access map(DriveState state, long now) {
        if (queries.isEmpty()) {
            return null;
        }
        MapQuery query = queries.iterator().next();
        return Access.instant(Access.Kind.MAP, query.offset, query.length, query, state, now);
    }

    void completed(Access call, byte[] data, long now) {
        if (call.request() instanceof MapQuery query) {
            if (queries.remove(query)) {
                // With one access at a time, each write is either in this map or still in the buffer.
                query.diskMap = data;
                query.buffered = buffer.overlapping(query.range()).stream()
                        .map(frame -> Range.of(frame.offset, frame.length))
                        .toList();
                replies.succeed(query, now);
            }
        } else if (call.request() instanceof Zeroing zeroing) {
            writes.zeroed(zeroing, call.length(), now);
        } else {
            writes.syncEnded(Status.OK, "", now);
        }
    }
}
